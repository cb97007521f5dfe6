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
    String text;
    if (value instanceof Number number) {
      text =
          Numbers.isNaN(number)
              ? NAN
              : inPostgresRange(Numbers.toBigDecimal(number)).toPlainString();
    } else if (value instanceof String given) {
      text = checkPostgres(given);
    } else {
      throw mismatch(type, value);
    }
    out.string(Cells.STRING_FIELD, text);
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
    String text = StringCodec.read(data, at, end);
    if (text.equals(NAN)) {
      throw Errors.outOfRange("A NUMERIC cannot be NaN in GoogleSQL");
    }
    if (!DecimalText.fits(text, INTEGER_DIGITS, FRACTION_DIGITS)) {
      throw tooManyDigits(INTEGER_DIGITS, FRACTION_DIGITS);
    }
  }

  private static Number readInFull(String text) {
    if (text.equals(NAN)) {
      return Double.NaN;
    }
    try {
      return inPostgresRange(new BigDecimal(checkPostgres(text)));
    } catch (SpannerException e) {
      throw Cells.unreadable("NUMERIC");
    }
  }

  private static String checkPostgres(String text) {
    if (text.length() > MAX_TEXT
        || !(text.equals(NAN) || DecimalText.fits(text, PG_INTEGER_DIGITS, PG_FRACTION_DIGITS))) {
      throw tooManyDigits(PG_INTEGER_DIGITS, PG_FRACTION_DIGITS);
    }
    return text;
  }

  /** Returns an equal number whose plain text is of bounded length. Only zeros are ever dropped. */
  private static BigDecimal inPostgresRange(BigDecimal number) {
    int scale = number.scale();
    if (number.signum() == 0) {
      return BigDecimal.valueOf(0, Math.max(0, Math.min(scale, PG_FRACTION_DIGITS)));
    }
    long leadingPlace = (long) number.precision() - scale;
    if (leadingPlace <= PG_INTEGER_DIGITS && leadingPlace > -PG_FRACTION_DIGITS) {
      if (scale <= PG_FRACTION_DIGITS) {
        return number;
      }
      BigDecimal shorter = number.setScale(PG_FRACTION_DIGITS, RoundingMode.DOWN);
      if (shorter.compareTo(number) == 0) {
        return shorter;
      }
    }
    throw tooManyDigits(PG_INTEGER_DIGITS, PG_FRACTION_DIGITS);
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
