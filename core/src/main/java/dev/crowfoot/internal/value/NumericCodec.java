package dev.crowfoot.internal.value;

import dev.crowfoot.SpannerException;
import dev.crowfoot.Type;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.wire.WireWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * NUMERIC and PG_NUMERIC. A NUMERIC may be bound on either kind of database, so it is encoded
 * within PostgreSQL's wider range and held to GoogleSQL's once the dialect is known.
 */
public final class NumericCodec extends Codec {
  private static final int INTEGER_DIGITS = 29;
  private static final int FRACTION_DIGITS = 9;
  private static final int PG_INTEGER_DIGITS = 131_072;
  private static final int PG_FRACTION_DIGITS = 16_383;

  /** Parsing takes quadratic time, so longer text is refused unread. */
  private static final int MAX_TEXT = PG_INTEGER_DIGITS + PG_FRACTION_DIGITS + 16;

  private static final String NAN = "NaN";

  NumericCodec() {}

  /** Reads a value that is not NULL: a {@code BigDecimal}, or {@code Double.NaN}. */
  public static Number read(byte[] data, int at, int end) {
    int from = Cells.text(data, at);
    boolean negative = from < end && data[from] == '-';
    int first = negative ? from + 1 : from;
    long unscaled = 0;
    int point = -1;
    int i = first;
    for (int stop = Math.min(end, first + Int64Codec.SAFE_DIGITS + 1); i < stop; i++) {
      int digit = data[i] - '0';
      if (digit >= 0 && digit <= 9) {
        unscaled = unscaled * 10 + digit;
      } else if (data[i] == '.' && point < 0) {
        point = i;
      } else {
        break;
      }
    }
    int digits = end - first - (point < 0 ? 0 : 1);
    if (i < end || digits == 0 || digits > Int64Codec.SAFE_DIGITS) {
      return readInFull(StringCodec.read(data, at, end));
    }
    return BigDecimal.valueOf(negative ? -unscaled : unscaled, point < 0 ? 0 : end - point - 1);
  }

  @Override
  void encode(Type type, Object value, WireWriter out) {
    Number number;
    if (value instanceof Number given) {
      number = given;
    } else if (value instanceof String text) {
      number = parse(text);
    } else {
      throw mismatch(type, value);
    }
    out.string(
        Cells.STRING_FIELD,
        Numbers.isNaN(number)
            ? NAN
            : inPostgresRange(Numbers.toBigDecimal(number)).toPlainString());
  }

  @Override
  Object decode(Type type, byte[] data, int at, int end) {
    return read(data, at, end);
  }

  @Override
  boolean quoted() {
    return false;
  }

  @Override
  void checkGoogleSql(Type type, byte[] data, int at, int end) {
    if (!(read(data, at, end) instanceof BigDecimal number)) {
      throw Errors.outOfRange("A NUMERIC cannot be NaN in GoogleSQL");
    }
    within(number, INTEGER_DIGITS, FRACTION_DIGITS);
  }

  private static Number readInFull(String text) {
    try {
      Number number = parse(text);
      return number instanceof BigDecimal decimal ? inPostgresRange(decimal) : number;
    } catch (SpannerException e) {
      throw Cells.unreadable("NUMERIC");
    }
  }

  private static Number parse(String text) {
    if (text.equals(NAN)) {
      return Double.NaN;
    }
    if (text.length() > MAX_TEXT) {
      throw tooManyDigits(PG_INTEGER_DIGITS, PG_FRACTION_DIGITS);
    }
    try {
      return new BigDecimal(text);
    } catch (NumberFormatException e) {
      // The cause would quote the text.
      throw Errors.invalid("A NUMERIC is written like -12.5 or 1e-9");
    }
  }

  private static BigDecimal inPostgresRange(BigDecimal number) {
    return within(number, PG_INTEGER_DIGITS, PG_FRACTION_DIGITS);
  }

  /** Returns an equal number with no more digits than allowed. Only zeros are ever dropped. */
  private static BigDecimal within(BigDecimal number, int integerDigits, int fractionDigits) {
    int scale = number.scale();
    if (number.signum() == 0) {
      return BigDecimal.valueOf(0, Math.max(0, Math.min(scale, fractionDigits)));
    }
    long leadingPlace = (long) number.precision() - scale;
    if (leadingPlace > integerDigits || leadingPlace <= -fractionDigits) {
      throw tooManyDigits(integerDigits, fractionDigits);
    }
    if (scale <= fractionDigits) {
      return number;
    }
    BigDecimal shorter = number.setScale(fractionDigits, RoundingMode.DOWN);
    if (shorter.compareTo(number) != 0) {
      throw tooManyDigits(integerDigits, fractionDigits);
    }
    return shorter;
  }

  private static SpannerException tooManyDigits(int integerDigits, int fractionDigits) {
    return Errors.outOfRange(
        "A NUMERIC holds at most "
            + integerDigits
            + " digits before the point and "
            + fractionDigits
            + " after it, and is never rounded");
  }
}
