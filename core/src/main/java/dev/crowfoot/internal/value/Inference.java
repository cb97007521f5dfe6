package dev.crowfoot.internal.value;

import dev.crowfoot.Interval;
import dev.crowfoot.Struct;
import dev.crowfoot.Type;
import dev.crowfoot.Value;
import dev.crowfoot.internal.error.Errors;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Chooses the Spanner type of a Java object that was given none. */
final class Inference {
  private static final Map<Class<?>, Type> BY_CLASS = new HashMap<>();

  static {
    add(Type.BOOL, Boolean.class, boolean.class);
    add(
        Type.INT64,
        Long.class,
        long.class,
        Integer.class,
        int.class,
        Short.class,
        short.class,
        Byte.class);
    add(Type.FLOAT32, Float.class, float.class);
    add(Type.FLOAT64, Double.class, double.class);
    add(Type.NUMERIC, BigDecimal.class);
    add(Type.STRING, String.class);
    add(Type.BYTES, byte[].class);
    add(Type.DATE, LocalDate.class);
    add(Type.TIMESTAMP, Instant.class, OffsetDateTime.class, ZonedDateTime.class);
    add(Type.UUID, UUID.class);
    add(Type.INTERVAL, Interval.class);
  }

  private Inference() {}

  /** Returns the type, which is unknown for null, and for elements when there are only nulls. */
  static Type typeOf(@Nullable Object value) {
    if (value == null) {
      return Type.UNKNOWN;
    }
    Type type = BY_CLASS.get(value.getClass());
    if (type != null) {
      return type;
    }
    Collection<?> elements = ArrayCodec.elementsOf(value);
    return elements == null ? typeOfOther(value) : Type.array(elementType(value, elements));
  }

  private static Type typeOfOther(Object value) {
    if (value instanceof Value wrapped) {
      return Internals.of(wrapped).type();
    } else if (value instanceof Struct struct) {
      return Type.struct(struct.fields());
    } else if (value instanceof BigInteger integer) {
      // Spanner widens an INT64 to a NUMERIC by itself, but never narrows.
      return integer.bitLength() < Long.SIZE ? Type.INT64 : Type.NUMERIC;
    } else if (value instanceof BigDecimal) {
      return Type.NUMERIC;
    }
    Type proto = ProtoObjects.typeOf(value);
    if (proto != null) {
      return proto;
    }
    boolean time = value instanceof Temporal || value instanceof java.util.Date;
    throw Errors.invalid(
        "Spanner has no type for a "
            + value.getClass().getTypeName()
            + (time ? ". Use LocalDate for a DATE, and Instant for a TIMESTAMP" : ""));
  }

  private static Type elementType(Object array, Collection<?> elements) {
    Class<?> component = array.getClass().getComponentType();
    Type declared = component == null ? null : BY_CLASS.get(component);
    if (declared != null) {
      return declared;
    }
    Type common = Type.UNKNOWN;
    boolean hasNaN = false;
    for (Object element : elements) {
      if (element != null && ArrayCodec.elementsOf(element) != null) {
        throw Errors.invalid("Spanner has no arrays of arrays. Wrap the inner ones in a Struct");
      }
      if (element instanceof Double number && number.isNaN()) {
        hasNaN = true;
      } else {
        common = wider(common, typeOf(element));
      }
    }
    // PostgreSQL's numeric NaN is read as a Double, and an array that was read must bind again.
    if (hasNaN && common.code() != Type.Code.NUMERIC) {
      return wider(common, Type.FLOAT64);
    }
    if (component != null && common.code() == Type.Code.UNKNOWN) {
      return Objects.requireNonNullElse(ProtoObjects.typeOfClass(component), common);
    }
    return common;
  }

  private static Type wider(Type one, Type other) {
    if (one.equals(other) || widens(other, one)) {
      return one;
    } else if (widens(one, other)) {
      return other;
    }
    throw Errors.invalid("An array cannot hold both " + one + " and " + other);
  }

  private static boolean widens(Type from, Type to) {
    return from.code() == Type.Code.UNKNOWN
        || (from.code() == Type.Code.INT64 && to.code() == Type.Code.NUMERIC)
        || (from.code() == Type.Code.FLOAT32 && to.code() == Type.Code.FLOAT64);
  }

  private static void add(Type type, Class<?>... classes) {
    for (Class<?> javaClass : classes) {
      BY_CLASS.put(javaClass, type);
    }
  }
}
