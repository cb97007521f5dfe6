package dev.crowfoot.internal.value;

import dev.crowfoot.Type;
import dev.crowfoot.internal.error.Errors;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The application's protobuf messages and enums. They are reached by reflection because its
 * protobuf library need not be ours, which may have been relocated.
 */
final class ProtoObjects {
  private ProtoObjects() {}

  /** Returns the type of a message or enum constant, or null for any other object. */
  static @Nullable Type typeOf(Object value) {
    Class<?> javaClass = value.getClass();
    boolean isEnum = value instanceof Enum<?>;
    if (find(javaClass, isEnum ? "getNumber" : "toByteArray") == null) {
      return null;
    }
    return described(isEnum, find(javaClass, "getDescriptorForType"), value);
  }

  /** Returns the type of a generated message or enum class, or null for any other class. */
  static @Nullable Type typeOfClass(Class<?> javaClass) {
    Method descriptor = find(javaClass, "getDescriptor");
    return descriptor != null && Modifier.isStatic(descriptor.getModifiers())
        ? described(javaClass.isEnum(), descriptor, null)
        : null;
  }

  /**
   * Returns whether the object is a message or enum of this type. A type with no name takes any.
   */
  static boolean fits(Type type, Object value) {
    Type actual = typeOf(value);
    return actual != null && matches(type, actual);
  }

  static byte[] serialize(Object message) {
    return (byte[]) Objects.requireNonNull(call(find(message.getClass(), "toByteArray"), message));
  }

  static long number(Object constant) {
    if (!(call(find(constant.getClass(), "getNumber"), constant) instanceof Integer number)) {
      throw Errors.invalid("An unrecognized protobuf enum constant has no number to send");
    }
    return number;
  }

  /** Reads a value as a generated class. Returns null if the class is not one for this type. */
  static @Nullable Object read(Type type, Object value, Class<?> target) {
    Type wanted = typeOfClass(target);
    if (wanted == null || (!type.protoName().isEmpty() && !matches(type, wanted))) {
      return null;
    }
    Object result;
    if (target.isEnum() && value instanceof Long number) {
      boolean fitsInt = number == number.intValue();
      result = fitsInt ? call(find(target, "forNumber", int.class), null, number.intValue()) : null;
    } else if (!target.isEnum() && value instanceof byte[]) {
      result = call(find(target, "parseFrom", byte[].class), null, value);
    } else {
      return null;
    }
    if (result == null) {
      throw Errors.outOfRange("The value is not a valid " + wanted.protoName());
    }
    return result;
  }

  private static boolean matches(Type declared, Type actual) {
    return declared.code() == actual.code()
        && (declared.protoName().isEmpty() || declared.protoName().equals(actual.protoName()));
  }

  private static @Nullable Type described(
      boolean isEnum, @Nullable Method getter, @Nullable Object target) {
    Object descriptor = call(getter, target);
    if (descriptor != null
        && call(find(descriptor.getClass(), "getFullName"), descriptor) instanceof String name) {
      return isEnum ? Type.protoEnum(name) : Type.proto(name);
    }
    return null;
  }

  private static @Nullable Method find(Class<?> javaClass, String name, Class<?>... parameters) {
    try {
      return javaClass.getMethod(name, parameters);
    } catch (NoSuchMethodException e) {
      return null;
    }
  }

  /** Returns null if the method is missing or fails. Its error could quote the value. */
  private static @Nullable Object call(
      @Nullable Method method, @Nullable Object target, Object... arguments) {
    try {
      return method == null ? null : method.invoke(target, arguments);
    } catch (ReflectiveOperationException e) {
      return null;
    }
  }
}
