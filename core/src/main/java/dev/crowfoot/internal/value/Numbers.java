package dev.crowfoot.internal.value;

import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Exact conversions between Java's classes of number. Anything inexact is OUT_OF_RANGE. */
public final class Numbers {
  private Numbers() {}

  public static long toLong(Number number) {
    if (isSmallInteger(number)) {
      return number.longValue();
    }
    try {
      return toBigDecimal(number).longValueExact();
    } catch (ArithmeticException e) {
      throw inexact("a 64-bit integer");
    }
  }

  public static double toDouble(Number number) {
    double result = number.doubleValue();
    if (!isBinary(number)
        && (!Double.isFinite(result)
            || new BigDecimal(result).compareTo(toBigDecimal(number)) != 0)) {
      throw inexact("a 64-bit floating-point number");
    }
    return result;
  }

  public static float toFloat(Number number) {
    double wide = toDouble(number);
    float result = (float) wide;
    if (result != wide && !Double.isNaN(wide)) {
      throw inexact("a 32-bit floating-point number");
    }
    return result;
  }

  public static BigDecimal toBigDecimal(Number number) {
    if (number instanceof BigDecimal decimal) {
      return decimal;
    } else if (isSmallInteger(number)) {
      return BigDecimal.valueOf(number.longValue());
    } else if (number instanceof BigInteger integer) {
      return new BigDecimal(integer);
    } else if (!isBinary(number)) {
      throw Errors.invalid("A " + number.getClass().getTypeName() + " is not a supported number");
    } else if (!Double.isFinite(number.doubleValue())) {
      throw Errors.outOfRange("The number is not finite");
    }
    return new BigDecimal(number.doubleValue());
  }

  /** Converts to {@code target}, or returns null if that is not a class of number. */
  static @Nullable Number convert(Number number, Class<?> target) {
    if (target == Long.class) {
      return toLong(number);
    } else if (target == Integer.class) {
      return (int) toInteger(number, Integer.SIZE);
    } else if (target == Short.class) {
      return (short) toInteger(number, Short.SIZE);
    } else if (target == Byte.class) {
      return (byte) toInteger(number, Byte.SIZE);
    } else if (target == Double.class) {
      return toDouble(number);
    } else if (target == Float.class) {
      return toFloat(number);
    } else if (target == BigDecimal.class) {
      return toBigDecimal(number);
    } else if (target == BigInteger.class) {
      return toBigInteger(number);
    }
    return null;
  }

  static boolean isNaN(Number number) {
    return isBinary(number) && Double.isNaN(number.doubleValue());
  }

  private static long toInteger(Number number, int bits) {
    long value = toLong(number);
    long sign = value >> (bits - 1);
    if (sign != 0 && sign != -1) {
      throw inexact("an integer of " + bits + " bits");
    }
    return value;
  }

  private static BigInteger toBigInteger(Number number) {
    try {
      return toBigDecimal(number).toBigIntegerExact();
    } catch (ArithmeticException e) {
      throw inexact("an integer");
    }
  }

  private static boolean isSmallInteger(Number number) {
    return number instanceof Long
        || number instanceof Integer
        || number instanceof Short
        || number instanceof Byte;
  }

  private static boolean isBinary(Number number) {
    return number instanceof Double || number instanceof Float;
  }

  private static SpannerException inexact(String target) {
    return Errors.outOfRange("The number does not fit " + target + " exactly");
  }
}
