package dev.crowfoot.jdbc.internal.data;

import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/**
 * JDBC's conversions among dates, times and their text. Whatever has no zone of its own is in the
 * calendar's zone if there is one, and otherwise in the JVM's. A time of day lies on 1970-01-01.
 */
public final class Temporals {
  private static final long DAY_MILLIS = 86_400_000;
  private static final int DATE_LENGTH = "yyyy-mm-dd".length();

  private Temporals() {}

  /** Returns the timestamp with the same epoch time, whichever calendar system prints it. */
  public static Timestamp timestamp(long epochSecond, int nano) {
    Timestamp timestamp = new Timestamp(epochSecond * 1000);
    timestamp.setNanos(nano);
    return timestamp;
  }

  /** Converts to a timestamp. A calendar adds its zone's offset to an instant. */
  public static Timestamp toTimestamp(Object value, @Nullable Calendar calendar)
      throws SQLException {
    Object temporal = parseIfText(value);
    if (temporal instanceof LocalDate day) {
      return new Timestamp(toDate(day, calendar).getTime());
    }
    Instant instant = toInstant(temporal, zone(calendar));
    long second = instant.getEpochSecond();
    if (calendar != null && temporal instanceof Instant) {
      second += offsetToUndo(calendar.getTimeZone(), second * 1000) / 1000;
    }
    return timestamp(second, instant.getNano());
  }

  /** Returns the instant to store for a timestamp. A calendar subtracts its zone's offset. */
  public static Instant toStored(Timestamp timestamp, @Nullable Calendar calendar) {
    Instant instant = timestamp.toInstant();
    return calendar == null
        ? instant
        : instant.minusMillis(calendar.getTimeZone().getOffset(timestamp.getTime()));
  }

  /**
   * Returns the offset that {@link #toStored} subtracted. Where clocks go forward, two instants are
   * stored alike, and this gives back the later one.
   */
  private static int offsetToUndo(TimeZone zone, long stored) {
    int larger = Math.max(zone.getOffset(stored - DAY_MILLIS), zone.getOffset(stored + DAY_MILLIS));
    return zone.getOffset(stored + larger);
  }

  /** Converts to midnight of the value's day. */
  public static Date toDate(Object value, @Nullable Calendar calendar) throws SQLException {
    LocalDate day = toLocalDate(value, calendar);
    if (calendar == null) {
      return Date.valueOf(day);
    }
    // Not the caller's own calendar, which may count years in another era.
    Calendar midnight = new GregorianCalendar(calendar.getTimeZone());
    midnight.clear();
    midnight.set(day.getYear(), day.getMonthValue() - 1, day.getDayOfMonth());
    return new Date(midnight.getTimeInMillis());
  }

  /** Converts to the value's time of day, to the millisecond. */
  public static Time toTime(Object value, @Nullable Calendar calendar) throws SQLException {
    // By the offsets of TimeZone, with which a Time prints itself. ZoneId's differ before 1900.
    TimeZone zone = timeZone(calendar);
    long instant = timeOf(value, zone.toZoneId()).toEpochMilli();
    long ofDay = Math.floorMod(instant + zone.getOffset(instant), DAY_MILLIS);
    return new Time(ofDay - zone.getOffset(ofDay - zone.getOffset(ofDay)));
  }

  static LocalTime toLocalTime(Object value, ZoneId zone) throws SQLException {
    return LocalTime.ofInstant(timeOf(value, zone), zone);
  }

  private static Instant timeOf(Object value, ZoneId zone) throws SQLException {
    Object temporal = parseIfText(value);
    if (temporal instanceof LocalDate) {
      throw SqlErrors.cannotConvert("a date", "a time of day");
    }
    return toInstant(temporal, zone);
  }

  /** Converts to the value's day. */
  public static LocalDate toLocalDate(Object value, @Nullable Calendar calendar)
      throws SQLException {
    Object temporal = parseIfText(value);
    if (temporal instanceof LocalDate day) {
      return day;
    }
    if (temporal instanceof LocalDateTime local) {
      return local.toLocalDate();
    }
    if (temporal instanceof OffsetDateTime offset) {
      return offset.toLocalDate();
    }
    if (temporal instanceof ZonedDateTime zoned) {
      return zoned.toLocalDate();
    }
    if (temporal instanceof Instant instant) {
      return LocalDate.ofInstant(instant, zone(calendar));
    }
    if (temporal instanceof Calendar moment) {
      return dayOf(moment.getTimeInMillis(), moment.getTimeZone());
    }
    if (temporal instanceof java.util.Date date) {
      return dayOf(date.getTime(), timeZone(calendar));
    }
    throw Conversions.cannotConvert(temporal, "a date");
  }

  /** Goes by the fields that the old classes print, which are Julian before 1582. */
  private static LocalDate dayOf(long epochMilli, TimeZone zone) {
    Calendar fields = new GregorianCalendar(zone);
    fields.setTimeInMillis(epochMilli);
    int year = fields.get(Calendar.YEAR);
    return LocalDate.of(
        fields.get(Calendar.ERA) == GregorianCalendar.AD ? year : 1 - year,
        fields.get(Calendar.MONTH) + 1,
        fields.get(Calendar.DAY_OF_MONTH));
  }

  static Instant toInstant(Object value, ZoneId zone) throws SQLException {
    Object temporal = parseIfText(value);
    if (temporal instanceof Instant instant) {
      return instant;
    } else if (temporal instanceof Timestamp timestamp) {
      return timestamp.toInstant();
    } else if (temporal instanceof java.util.Date date) {
      return Instant.ofEpochMilli(date.getTime());
    } else if (temporal instanceof Calendar moment) {
      return moment.toInstant();
    } else if (temporal instanceof OffsetDateTime offset) {
      return offset.toInstant();
    } else if (temporal instanceof ZonedDateTime zoned) {
      return zoned.toInstant();
    } else if (temporal instanceof LocalDateTime local) {
      return local.atZone(zone).toInstant();
    } else if (temporal instanceof LocalDate day) {
      return day.atStartOfDay(zone).toInstant();
    } else if (temporal instanceof LocalTime time) {
      return time.atDate(LocalDate.EPOCH).atZone(zone).toInstant();
    } else if (temporal instanceof OffsetTime time) {
      return time.atDate(LocalDate.EPOCH).toInstant();
    }
    throw Conversions.cannotConvert(temporal, "a timestamp");
  }

  /** Returns RFC 3339 in UTC, with nine digits of fraction or none. */
  public static String format(long epochSecond, int nano) {
    String whole = Instant.ofEpochSecond(epochSecond).toString();
    if (nano == 0) {
      return whole;
    }
    String fraction = Integer.toString(1_000_000_000 + nano).substring(1);
    return whole.substring(0, whole.length() - 1) + "." + fraction + "Z";
  }

  /** Reads ISO 8601, or the forms that JDBC's three classes print. */
  private static Object parseIfText(Object value) throws SQLException {
    if (!(value instanceof String written)) {
      return value;
    }
    String text = written.trim();
    try {
      if (text.indexOf(':') < 0) {
        return text.length() < DATE_LENGTH
            ? Date.valueOf(text).toLocalDate()
            : LocalDate.parse(text);
      }
      if (text.indexOf(':') <= 2) {
        return DateTimeFormatter.ISO_TIME.parseBest(text, OffsetTime::from, LocalTime::from);
      }
      return DateTimeFormatter.ISO_DATE_TIME.parseBest(
          text.replace(' ', 'T'), OffsetDateTime::from, LocalDateTime::from);
    } catch (DateTimeException | IllegalArgumentException quotesTheValue) {
      throw SqlErrors.create("22007", Errors.invalid("The text is not a date or a time"));
    }
  }

  private static TimeZone timeZone(@Nullable Calendar calendar) {
    return calendar == null ? TimeZone.getDefault() : calendar.getTimeZone();
  }

  private static ZoneId zone(@Nullable Calendar calendar) {
    return timeZone(calendar).toZoneId();
  }
}
