package dev.crowfoot.internal.value;

import dev.crowfoot.SpannerException;
import dev.crowfoot.Type;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.wire.WireWriter;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;

/** TIMESTAMP, as {@code YYYY-MM-DDTHH:MM:SS[.fraction]Z}. */
public final class TimestampCodec extends Codec {
  private static final int FRACTION_AT = 19;
  private static final int FRACTION_DIGITS = 9;
  private static final int SECONDS_PER_DAY = 86_400;
  private static final long FIRST_SECOND = -62_135_596_800L;
  private static final long LAST_SECOND = 253_402_300_799L;
  private static final DigitPattern TIME = DigitPattern.of("00:00:00");

  TimestampCodec() {}

  /** Reads a value that is not NULL. */
  public static Instant read(byte[] data, int at, int end) {
    return Instant.ofEpochSecond(readEpochSecond(data, at, end), readNano(data, at, end));
  }

  /** Reads the whole seconds since 1970 of a value that is not NULL. */
  public static long readEpochSecond(byte[] data, int at, int end) {
    int from = start(data, at, end);
    int time = from + DateCodec.LENGTH + 1;
    long digits = TIME.match(data, time);
    int hour = DigitPattern.twoDigits(digits, 0);
    int minute = DigitPattern.twoDigits(digits, 3);
    int second = DigitPattern.twoDigits(digits, 6);
    if (data[time - 1] != 'T' || digits < 0 || hour > 23 || minute > 59 || second > 59) {
      throw unreadable();
    }
    return (long) DateCodec.epochDay(data, from) * SECONDS_PER_DAY
        + hour * 3600L
        + minute * 60L
        + second;
  }

  /** Reads the nanosecond within the second of a value that is not NULL. */
  public static int readNano(byte[] data, int at, int end) {
    int point = start(data, at, end) + FRACTION_AT;
    int zone = end - 1;
    if (point == zone) {
      return 0;
    }
    int digits = zone - point - 1;
    if (data[point] != '.' || digits < 1 || digits > FRACTION_DIGITS) {
      throw unreadable();
    }
    int nano = 0;
    for (int i = 1; i <= FRACTION_DIGITS; i++) {
      int digit = i <= digits ? data[point + i] - '0' : 0;
      if (digit < 0 || digit > 9) {
        throw unreadable();
      }
      nano = nano * 10 + digit;
    }
    return nano;
  }

  @Override
  void encode(Type type, Object value, WireWriter out) {
    Instant instant = toInstant(type, value);
    long seconds = instant.getEpochSecond();
    if (seconds < FIRST_SECOND || seconds > LAST_SECOND) {
      throw Errors.outOfRange("A TIMESTAMP must lie in the years 1 to 9999, in UTC");
    }
    int time = Math.floorMod(seconds, SECONDS_PER_DAY);
    int mark = out.begin(Cells.STRING_FIELD);
    DateCodec.write(LocalDate.ofEpochDay(Math.floorDiv(seconds, SECONDS_PER_DAY)), out).ascii('T');
    out.digits(time / 3600, 2).ascii(':').digits(time / 60 % 60, 2).ascii(':').digits(time % 60, 2);
    int fraction = instant.getNano();
    if (fraction != 0) {
      int digits = FRACTION_DIGITS;
      while (fraction % 1000 == 0) {
        fraction /= 1000;
        digits -= 3;
      }
      out.ascii('.').digits(fraction, digits);
    }
    out.ascii('Z').end(mark);
  }

  @Override
  Object decode(Type type, byte[] data, int at, int end) {
    return read(data, at, end);
  }

  private static Instant toInstant(Type type, Object value) {
    if (value instanceof Instant instant) {
      return instant;
    } else if (value instanceof OffsetDateTime time) {
      return time.toInstant();
    } else if (value instanceof ZonedDateTime time) {
      return time.toInstant();
    } else if (value instanceof String text) {
      return parse(text);
    }
    throw mismatch(type, value);
  }

  private static Instant parse(String text) {
    try {
      return OffsetDateTime.parse(text).toInstant();
    } catch (DateTimeException e) {
      // The cause would quote the text.
      throw Errors.invalid(
          "A TIMESTAMP is written like 2024-02-29T12:30:00.5Z, with Z or an offset");
    }
  }

  private static int start(byte[] data, int at, int end) {
    int from = Cells.text(data, at);
    if (end - from <= FRACTION_AT || data[end - 1] != 'Z') {
      throw unreadable();
    }
    return from;
  }

  private static SpannerException unreadable() {
    return Cells.unreadable("TIMESTAMP");
  }
}
