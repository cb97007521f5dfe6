package dev.crowfoot.jdbc.internal.data;

import dev.crowfoot.Dialect;
import dev.crowfoot.Interval;
import dev.crowfoot.Type;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.MalformedURLException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Calendar;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Turns the core's values into the objects that JDBC hands out. */
public final class Conversions {
  private Conversions() {}

  /** Returns a value in the class that {@link JdbcTypes#javaClass} names. */
  public static @Nullable Object toJdbc(@Nullable Object value, Type type, Dialect dialect) {
    if (value instanceof LocalDate day) {
      return Date.valueOf(day);
    } else if (value instanceof Instant instant) {
      return Temporals.timestamp(instant.getEpochSecond(), instant.getNano());
    } else if (value instanceof dev.crowfoot.Struct struct) {
      return new JdbcStruct(struct, dialect);
    } else if (value instanceof List<?> elements && type.code() == Type.Code.ARRAY) {
      return new JdbcArray(type.elementType(), elements, dialect);
    }
    return value;
  }

  /**
   * Converts a value for {@code getObject(column, target)}.
   *
   * @return null if JDBC has no such conversion, though the core may
   */
  public static @Nullable Object to(Class<?> target, Object value, Type type, Dialect dialect)
      throws SQLException {
    if (target != Object.class && target.isInstance(value)) {
      return value;
    }
    if (target.isArray() && value instanceof List<?> elements && type.code() == Type.Code.ARRAY) {
      return toArray(target.getComponentType(), elements, type.elementType(), dialect);
    }
    if (target == String.class && type.code() == Type.Code.ARRAY) {
      return String.valueOf(toJdbc(value, type, dialect));
    }
    Object converted = toNumber(target, value);
    if (converted == null) {
      converted = toTemporal(target, value);
    }
    if (converted == null) {
      converted = toOther(target, value);
    }
    if (converted != null) {
      return converted;
    }
    Object standard = toJdbc(value, type, dialect);
    return target.isInstance(standard) ? standard : null;
  }

  private static @Nullable Object toArray(
      Class<?> component, List<?> elements, Type type, Dialect dialect) throws SQLException {
    Object array = java.lang.reflect.Array.newInstance(component, elements.size());
    for (int i = 0; i < elements.size(); i++) {
      Object element = elements.get(i);
      if (element != null) {
        Object converted = to(component, element, type, dialect);
        if (converted == null) {
          return null;
        }
        java.lang.reflect.Array.set(array, i, converted);
      } else if (component.isPrimitive()) {
        throw SqlErrors.cannotConvert("an array that holds NULL", component + "[]");
      }
    }
    return array;
  }

  private static @Nullable Object toNumber(Class<?> target, Object value) throws SQLException {
    if (target == Long.class || target == long.class) {
      return Numbers.toLong(value);
    } else if (target == Integer.class || target == int.class) {
      return Numbers.asInt(Numbers.toLong(value));
    } else if (target == Short.class || target == short.class) {
      return Numbers.asShort(Numbers.toLong(value));
    } else if (target == Byte.class || target == byte.class) {
      return Numbers.asByte(Numbers.toLong(value));
    } else if (target == Double.class || target == double.class) {
      return Numbers.toDouble(value);
    } else if (target == Float.class || target == float.class) {
      return Numbers.toFloat(value);
    } else if (target == Boolean.class || target == boolean.class) {
      return Numbers.toBoolean(value);
    } else if (target == BigDecimal.class) {
      return Numbers.toBigDecimal(value);
    } else if (target == BigInteger.class) {
      return Numbers.toBigInteger(value);
    }
    return null;
  }

  private static @Nullable Object toTemporal(Class<?> target, Object value) throws SQLException {
    ZoneId zone = ZoneId.systemDefault();
    if (target == Date.class) {
      return Temporals.toDate(value, null);
    } else if (target == Time.class) {
      return Temporals.toTime(value, null);
    } else if (target == Timestamp.class) {
      return Temporals.toTimestamp(value, null);
    } else if (target == java.util.Date.class) {
      return new java.util.Date(Temporals.toTimestamp(value, null).getTime());
    } else if (target == Calendar.class) {
      return new Calendar.Builder().setInstant(Temporals.toTimestamp(value, null)).build();
    } else if (target == LocalDate.class) {
      return Temporals.toLocalDate(value, null);
    } else if (target == LocalTime.class) {
      return Temporals.toLocalTime(value, zone);
    } else if (target == Instant.class) {
      return Temporals.toInstant(value, zone);
    } else if (target == LocalDateTime.class) {
      return LocalDateTime.ofInstant(Temporals.toInstant(value, zone), zone);
    } else if (target == OffsetDateTime.class) {
      return OffsetDateTime.ofInstant(Temporals.toInstant(value, zone), zone);
    } else if (target == ZonedDateTime.class) {
      return ZonedDateTime.ofInstant(Temporals.toInstant(value, zone), zone);
    } else if (target == OffsetTime.class) {
      return OffsetTime.ofInstant(Temporals.toInstant(value, zone), zone);
    } else if (target == Duration.class) {
      return Intervals.toDuration(Intervals.toInterval(value));
    } else if (target == Period.class) {
      return Intervals.toPeriod(Intervals.toInterval(value));
    } else if (target == Interval.class) {
      return Intervals.toInterval(value);
    }
    return null;
  }

  private static @Nullable Object toOther(Class<?> target, Object value) throws SQLException {
    if (target == String.class
        && !(value instanceof List || value instanceof dev.crowfoot.Struct)) {
      return value instanceof Instant instant
          ? DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(instant.atZone(ZoneId.systemDefault()))
          : toText(value);
    } else if (target == byte[].class) {
      return toBytes(value);
    } else if (target == Blob.class) {
      return new JdbcBlob(toBytes(value));
    } else if (target == Clob.class || target == NClob.class) {
      return new JdbcClob(toText(value));
    } else if (target == UUID.class) {
      return toUuid(value);
    } else if (target == URL.class) {
      return toUrl(value);
    }
    return null;
  }

  /** Converts a scalar to text. Bytes are read as UTF-8. */
  static String toText(Object value) throws SQLException {
    if (value instanceof byte[] bytes) {
      return new String(bytes, StandardCharsets.UTF_8);
    } else if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    } else if (value instanceof CharSequence
        || value instanceof Number
        || value instanceof Boolean
        || value instanceof java.util.Date
        || value instanceof java.time.temporal.Temporal
        || value instanceof java.time.temporal.TemporalAmount
        || value instanceof UUID
        || value instanceof Interval) {
      return value.toString();
    } else if (value instanceof Enum<?> constant) {
      return constant.name();
    }
    throw cannotConvert(value, "a string");
  }

  /** Returns bytes as they are, and text in UTF-8. */
  public static byte[] toBytes(Object value) throws SQLException {
    if (value instanceof byte[] bytes) {
      return bytes;
    } else if (value instanceof String text) {
      return text.getBytes(StandardCharsets.UTF_8);
    }
    throw cannotConvert(value, "bytes");
  }

  static UUID toUuid(Object value) throws SQLException {
    if (value instanceof UUID uuid) {
      return uuid;
    } else if (value instanceof String text) {
      try {
        return UUID.fromString(text);
      } catch (IllegalArgumentException quotesTheValue) {
        throw SqlErrors.cannotConvert("text that is not a UUID", "a UUID");
      }
    }
    throw cannotConvert(value, "a UUID");
  }

  private static URL toUrl(Object value) throws SQLException {
    if (value instanceof String text) {
      try {
        return new URL(text);
      } catch (MalformedURLException quotesTheValue) {
        throw SqlErrors.cannotConvert("text that is not a URL", "a URL");
      }
    }
    throw cannotConvert(value, "a URL");
  }

  static SQLException cannotConvert(Object value, String to) {
    String from = value instanceof List ? "an array" : value.getClass().getTypeName();
    return SqlErrors.cannotConvert(from, to);
  }
}
