package dev.crowfoot.internal.value;

import dev.crowfoot.Type;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.wire.WireWriter;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.chrono.IsoChronology;

/** DATE, as {@code YYYY-MM-DD} in the proleptic Gregorian calendar. */
public final class DateCodec extends Codec {
  static final int LENGTH = 10;
  private static final int MAX_YEAR = 9999;
  private static final int DAYS_FROM_MARCH_OF_YEAR_0_TO_1970 = 719_468;
  private static final DigitPattern HEAD = DigitPattern.of("0000-00-");
  private static final DigitPattern TAIL = DigitPattern.of("00-00-00");

  DateCodec() {}

  /** Reads a value that is not NULL. */
  public static LocalDate read(byte[] data, int at, int end) {
    int date = fields(data, start(data, at, end));
    return LocalDate.of(year(date), month(date), day(date));
  }

  /** Reads a value that is not NULL as days since 1970. */
  public static int readEpochDay(byte[] data, int at, int end) {
    return epochDay(data, start(data, at, end));
  }

  /** Reads the ten characters at {@code from} as days since 1970. */
  static int epochDay(byte[] data, int from) {
    int date = fields(data, from);
    // In a year that starts in March the leap day comes last, and month lengths follow a line.
    boolean early = month(date) <= 2;
    int year = early ? year(date) - 1 : year(date);
    int month = early ? month(date) + 9 : month(date) - 3;
    int daysBeforeYear = year * 365 + year / 4 - year / 100 + year / 400;
    int daysBeforeMonth = (153 * month + 2) / 5;
    return daysBeforeYear + daysBeforeMonth + day(date) - 1 - DAYS_FROM_MARCH_OF_YEAR_0_TO_1970;
  }

  static WireWriter write(LocalDate date, WireWriter out) {
    out.digits(date.getYear(), 4).ascii('-');
    return out.digits(date.getMonthValue(), 2).ascii('-').digits(date.getDayOfMonth(), 2);
  }

  @Override
  void encode(Type type, Object value, WireWriter out) {
    LocalDate date;
    if (value instanceof LocalDate given) {
      date = given;
    } else if (value instanceof String text) {
      date = parse(text);
    } else {
      throw mismatch(type, value);
    }
    if (date.getYear() < 1 || date.getYear() > MAX_YEAR) {
      throw Errors.outOfRange("A DATE must lie in the years 1 to 9999");
    }
    int mark = out.begin(Cells.STRING_FIELD);
    write(date, out).end(mark);
  }

  @Override
  Object decode(Type type, byte[] data, int at, int end) {
    return read(data, at, end);
  }

  private static LocalDate parse(String text) {
    try {
      return LocalDate.parse(text);
    } catch (DateTimeException e) {
      // The cause would quote the text.
      throw Errors.invalid("A DATE is written like 2024-02-29");
    }
  }

  private static int start(byte[] data, int at, int end) {
    int from = Cells.text(data, at);
    if (end - from != LENGTH) {
      throw Cells.unreadable("date");
    }
    return from;
  }

  /** Returns the year, month and day of a valid date, packed so that nothing is allocated. */
  private static int fields(byte[] data, int from) {
    long head = HEAD.match(data, from);
    long tail = TAIL.match(data, from + 2);
    int year = DigitPattern.twoDigits(head, 0) * 100 + DigitPattern.twoDigits(head, 2);
    int month = DigitPattern.twoDigits(tail, 3);
    int day = DigitPattern.twoDigits(tail, 6);
    if ((head | tail) < 0
        || year < 1
        || month < 1
        || month > 12
        || day < 1
        || (day > 28 && day > Month.of(month).length(IsoChronology.INSTANCE.isLeapYear(year)))) {
      throw Cells.unreadable("date");
    }
    return year << 16 | month << 8 | day;
  }

  private static int year(int fields) {
    return fields >> 16;
  }

  private static int month(int fields) {
    return (fields >> 8) & 0xFF;
  }

  private static int day(int fields) {
    return fields & 0xFF;
  }
}
