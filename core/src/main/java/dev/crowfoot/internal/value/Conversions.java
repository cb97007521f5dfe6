package dev.crowfoot.internal.value;

import dev.crowfoot.Type;
import dev.crowfoot.internal.error.Errors;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;

/** Reads a value as a Java class of the caller's choice. */
public final class Conversions {
  private Conversions() {}

  /** Reads a canonical value as {@code target}, or as its wrapper if it is primitive. */
  public static @Nullable Object read(Type type, byte[] data, int at, int end, Class<?> target) {
    if (target == String.class) {
      return Codecs.text(type, data, at, end);
    }
    if (type.code() == Type.Code.ARRAY && target.isArray() && data[at] != Cells.NULL) {
      return readArray(type.elementType(), data, at, end, target.getComponentType());
    }
    Object value = Codecs.decode(type, data, at, end);
    if (!target.isPrimitive()) {
      return value == null ? null : convert(type, value, target);
    }
    if (value == null) {
      throw Errors.precondition("NULL cannot be read as " + target);
    }
    return convert(type, value, MethodType.methodType(target).wrap().returnType());
  }

  private static Object convert(Type type, Object value, Class<?> target) {
    Object result = null;
    if (target.isInstance(value)) {
      result = value;
    } else if (value instanceof Number number) {
      result = Numbers.convert(number, target);
    } else if (value instanceof Instant instant && target == OffsetDateTime.class) {
      result = instant.atOffset(ZoneOffset.UTC);
    } else if (value instanceof Instant instant && target == ZonedDateTime.class) {
      result = instant.atZone(ZoneOffset.UTC);
    }
    if (result == null) {
      result = ProtoObjects.read(type, value, target);
    }
    if (result == null) {
      throw Errors.invalid(type + " cannot be read as " + target.getTypeName());
    }
    return result;
  }

  private static Object readArray(Type element, byte[] data, int at, int end, Class<?> component) {
    int first = Cells.elements(data, at);
    int count = 0;
    for (int cell = first; cell < end; cell = Cells.end(data, cell)) {
      count++;
    }
    Object array = Array.newInstance(component, count);
    for (int i = 0, cell = first; i < count; i++) {
      int next = Cells.end(data, cell);
      Array.set(array, i, read(element, data, Cells.inside(data, cell), next, component));
      cell = next;
    }
    return array;
  }
}
