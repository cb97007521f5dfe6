package dev.crowfoot.jdbc.internal.data;

import dev.crowfoot.jdbc.internal.base.SqlErrors;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * JDBC's conversions among booleans, numbers and their text. A fraction is cut off, and a value
 * that is too large is an error. No message holds the value.
 */
public final class Numbers {
  private static final int LONG_DIGITS = 19;

  /** The digits before the point in Spanner's widest number, PostgreSQL's numeric. */
  private static final int MAX_DIGITS = 131_072;

  private Numbers() {}

  /** Any number but zero is true, and so is the text {@code true} or {@code 1}. */
  public static boolean toBoolean(Object value) throws SQLException {
    if (value instanceof Boolean flag) {
      return flag;
    }
    if (value instanceof String text) {
      return text.trim().equalsIgnoreCase("true") || text.trim().equals("1");
    }
    if (value instanceof BigDecimal decimal) {
      return decimal.signum() != 0;
    }
    if (value instanceof Number number) {
      return number.doubleValue() != 0;
    }
    throw Conversions.cannotConvert(value, "boolean");
  }

  /** Converts to a long, towards zero. */
  public static long toLong(Object value) throws SQLException {
    if (isIntegral(value)) {
      return ((Number) value).longValue();
    }
    BigInteger whole = toBigInteger(value, LONG_DIGITS, "long");
    if (whole.bitLength() >= Long.SIZE) {
      throw SqlErrors.overflow("long");
    }
    return whole.longValue();
  }

  /** Narrows a long that fits. */
  public static int asInt(long value) throws SQLException {
    if ((int) value != value) {
      throw SqlErrors.overflow("int");
    }
    return (int) value;
  }

  /** Narrows a long that fits. */
  public static short asShort(long value) throws SQLException {
    if ((short) value != value) {
      throw SqlErrors.overflow("short");
    }
    return (short) value;
  }

  /** Narrows a long that fits. */
  public static byte asByte(long value) throws SQLException {
    if ((byte) value != value) {
      throw SqlErrors.overflow("byte");
    }
    return (byte) value;
  }

  static BigInteger toBigInteger(Object value) throws SQLException {
    return toBigInteger(value, MAX_DIGITS, "BigInteger");
  }

  private static BigInteger toBigInteger(Object value, int maxDigits, String type)
      throws SQLException {
    // A large double's shortest text is not its value, so take the exact one.
    BigDecimal decimal =
        value instanceof Double || value instanceof Float
            ? new BigDecimal(finite((Number) value, type))
            : toBigDecimal(value, type);
    // Checked first, as text such as 1e999999999 would take minutes to expand.
    long digits = (long) decimal.precision() - decimal.scale();
    if (decimal.signum() == 0 || digits <= 0) {
      return BigInteger.ZERO;
    }
    if (digits > maxDigits) {
      throw SqlErrors.overflow(type);
    }
    return decimal.toBigInteger();
  }

  /** Converts to the nearest double. */
  public static double toDouble(Object value) throws SQLException {
    if (value instanceof Double || value instanceof Float || isIntegral(value)) {
      return ((Number) value).doubleValue();
    }
    if (value instanceof String text && isNotFinite(text.trim())) {
      return Double.parseDouble(text);
    }
    double nearest = toBigDecimal(value, "double").doubleValue();
    if (Double.isInfinite(nearest)) {
      throw SqlErrors.overflow("double");
    }
    return nearest;
  }

  /** Converts to the nearest float. NaN and the infinities stay as they are. */
  public static float toFloat(Object value) throws SQLException {
    double wide = toDouble(value);
    float nearest = (float) wide;
    if (Float.isInfinite(nearest) && !Double.isInfinite(wide)) {
      throw SqlErrors.overflow("float");
    }
    return nearest;
  }

  /** Converts to a decimal. A floating-point number gives the digits that it prints as. */
  public static BigDecimal toBigDecimal(Object value) throws SQLException {
    return toBigDecimal(value, "BigDecimal");
  }

  private static BigDecimal toBigDecimal(Object value, String type) throws SQLException {
    if (value instanceof BigDecimal decimal) {
      return decimal;
    }
    if (value instanceof Boolean flag) {
      return flag ? BigDecimal.ONE : BigDecimal.ZERO;
    }
    if (value instanceof Double || value instanceof Float) {
      finite((Number) value, type);
    }
    if (value instanceof Number || value instanceof String) {
      try {
        return new BigDecimal(value.toString().trim());
      } catch (NumberFormatException quotesTheValue) {
        throw SqlErrors.cannotConvert("text that is not a number", type);
      }
    }
    throw Conversions.cannotConvert(value, type);
  }

  private static double finite(Number number, String type) throws SQLException {
    if (!Double.isFinite(number.doubleValue())) {
      throw SqlErrors.overflow(type);
    }
    return number.doubleValue();
  }

  static boolean isIntegral(@Nullable Object value) {
    return value instanceof Long
        || value instanceof Integer
        || value instanceof Short
        || value instanceof Byte;
  }

  private static boolean isNotFinite(String text) {
    return switch (text) {
      case "NaN", "Infinity", "+Infinity", "-Infinity" -> true;
      default -> false;
    };
  }
}
