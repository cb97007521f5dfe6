package dev.crowfoot.jdbc.internal.data;

import com.google.protobuf.MessageLite;
import com.google.protobuf.ProtocolMessageEnum;
import dev.crowfoot.Dialect;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Interval;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Type;
import dev.crowfoot.Value;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Types;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Period;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Collection;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Turns the objects that JDBC takes into the core's values. */
public final class Arguments {
  /** The NULL whose type the server infers. */
  public static final Value NULL = Value.of(null);

  private Arguments() {}

  /** Encodes a value as {@code type}, converting it if need be. */
  public static Value encode(@Nullable Object value, Type type) throws SQLException {
    try {
      Object converted = convert(value, type);
      // Only a string that is given without its type follows the setting send_typed_strings.
      return converted != null && type.code() == Type.Code.STRING
          ? Value.of(converted)
          : Value.of(type, converted);
    } catch (RuntimeException e) {
      throw refusal(e);
    }
  }

  /** Encodes a value as the type that its class implies. */
  public static Value encode(@Nullable Object value, Dialect dialect) throws SQLException {
    try {
      if (value instanceof Array array) {
        return JdbcArray.adopt(array, dialect).toValue();
      } else if (value instanceof UUID) {
        // Untyped, so that it fits a STRING column as well as a UUID column.
        return Value.untyped(value.toString());
      } else if (value instanceof Collection<?> elements) {
        return encodeElements(value, elements.toArray(), dialect);
      } else if (value instanceof Object[] elements) {
        return encodeElements(value, elements, dialect);
      }
      Type type = typeOf(value, dialect);
      return type.code() == Type.Code.UNKNOWN ? Value.of(value) : encode(value, type);
    } catch (RuntimeException e) {
      throw refusal(e);
    }
  }

  /** The core infers the type of an array, except from the classes that only JDBC has. */
  private static Value encodeElements(Object array, @Nullable Object[] elements, Dialect dialect)
      throws SQLException {
    for (Object element : elements) {
      if (element instanceof java.util.Date
          || element instanceof LocalDateTime
          || element instanceof JdbcStruct) {
        return encode(array, Type.array(typeOf(element, dialect)));
      }
    }
    return Value.of(array);
  }

  /** Encodes a value as the type with this JDBC number. */
  public static Value encode(Object value, int sqlType, Dialect dialect) throws SQLException {
    Type type = JdbcTypes.forNumber(sqlType, dialect);
    if (type != null
        && !(value instanceof Value)
        && !(isProtobuf(value) && type.code() != Type.Code.STRING)) {
      return encode(value, type);
    }
    return sqlType == Types.OTHER && value instanceof String text
        ? encode(text, Type.UNKNOWN)
        : encode(value, dialect);
  }

  static boolean isProtobuf(@Nullable Object value) {
    return value instanceof MessageLite || value instanceof ProtocolMessageEnum;
  }

  /** Encodes the day on which a date falls in the calendar's zone. */
  public static Value encodeDate(@Nullable Date date, @Nullable Calendar calendar)
      throws SQLException {
    try {
      return Value.of(Type.DATE, date == null ? null : Temporals.toLocalDate(date, calendar));
    } catch (RuntimeException e) {
      throw refusal(e);
    }
  }

  /** Returns the type that JDBC gives to a scalar's class, or UNKNOWN if it gives none. */
  static Type typeOf(@Nullable Object value, Dialect dialect) {
    if (value instanceof String) {
      return Type.STRING;
    } else if (Numbers.isIntegral(value)) {
      return Type.INT64;
    } else if (value instanceof Boolean) {
      return Type.BOOL;
    } else if (value instanceof Double || value instanceof Float) {
      return Type.FLOAT64;
    } else if (value instanceof BigDecimal) {
      return dialect == Dialect.POSTGRESQL ? Type.PG_NUMERIC : Type.NUMERIC;
    } else if (value instanceof byte[] || value instanceof InputStream || value instanceof Blob) {
      return Type.BYTES;
    } else if (value instanceof Date || value instanceof LocalDate) {
      return Type.DATE;
    } else if (value instanceof java.util.Date
        || value instanceof Calendar
        || value instanceof java.time.temporal.Temporal) {
      return Type.TIMESTAMP;
    } else if (value instanceof Duration || value instanceof Period || value instanceof Interval) {
      return Type.INTERVAL;
    } else if (value instanceof CharSequence
        || value instanceof Character
        || value instanceof char[]
        || value instanceof Reader
        || value instanceof Clob
        || value instanceof URL) {
      return Type.STRING;
    } else if (value instanceof JdbcStruct struct) {
      return Type.struct(struct.struct().fields());
    } else if (value instanceof dev.crowfoot.Struct struct) {
      return Type.struct(struct.fields());
    } else if (value instanceof JdbcArray array) {
      return array.type();
    }
    return Type.UNKNOWN;
  }

  /** Converts a value to the core's class for {@code type}. */
  static @Nullable Object convert(@Nullable Object value, Type type) throws SQLException {
    if (value == null) {
      return null;
    }
    return switch (type.code()) {
      case BOOL -> Numbers.toBoolean(value);
      case INT64, PG_OID -> value instanceof Long ? value : Numbers.toLong(value);
      case FLOAT32 -> Numbers.toFloat(value);
      case FLOAT64 -> Numbers.toDouble(value);
      case NUMERIC -> Numbers.toBigDecimal(value);
      case PG_NUMERIC -> isNaN(value) ? Double.valueOf(Double.NaN) : Numbers.toBigDecimal(value);
      case STRING, JSON, PG_JSONB -> text(value);
      case BYTES -> bytes(value);
      case DATE -> Temporals.toLocalDate(value, null);
      case TIMESTAMP -> Temporals.toInstant(value, ZoneId.systemDefault());
      case UUID -> Conversions.toUuid(value);
      case INTERVAL -> Intervals.toInterval(value);
      case ARRAY -> elements(value, type.elementType());
      case STRUCT -> value instanceof JdbcStruct struct ? struct.struct() : value;
      case PROTO, ENUM, UNKNOWN -> value;
    };
  }

  private static boolean isNaN(Object value) {
    return value.equals(Double.NaN) || value.equals(Float.NaN) || value.equals("NaN");
  }

  static List<@Nullable Object> elements(Object value, Type type) throws SQLException {
    Object array =
        value instanceof JdbcArray ours
            ? ours.elements().toArray()
            : value instanceof Collection<?> collection ? collection.toArray() : value;
    if (!array.getClass().isArray()) {
      throw Conversions.cannotConvert(value, "an array");
    }
    List<@Nullable Object> converted = new ArrayList<>();
    for (int i = 0; i < java.lang.reflect.Array.getLength(array); i++) {
      converted.add(convert(java.lang.reflect.Array.get(array, i), type));
    }
    return converted;
  }

  private static String text(Object value) throws SQLException {
    if (value instanceof String text) {
      return text;
    } else if (value instanceof Character || value instanceof URL) {
      return value.toString();
    } else if (value instanceof char[] characters) {
      return new String(characters);
    } else if (value instanceof Reader reader) {
      return Streams.text(reader, Streams.ALL);
    } else if (value instanceof Clob clob) {
      return Streams.text(clob.getCharacterStream(), Streams.ALL);
    } else if (value instanceof byte[] || value instanceof InputStream) {
      return decodeUtf8(bytes(value));
    }
    return Conversions.toText(value);
  }

  /** Refuses bytes that are not text, rather than storing replacement characters. */
  private static String decodeUtf8(byte[] bytes) throws SQLException {
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw SqlErrors.cannotConvert("bytes that are not UTF-8", "a string");
    }
  }

  private static byte[] bytes(Object value) throws SQLException {
    if (value instanceof InputStream in) {
      return Streams.bytes(in, Streams.ALL);
    } else if (value instanceof Blob blob) {
      return Streams.bytes(blob.getBinaryStream(), Streams.ALL);
    }
    return Conversions.toBytes(value);
  }

  private static SQLException refusal(RuntimeException error) {
    if (error instanceof DateTimeException) {
      return SqlErrors.create("22008", Errors.outOfRange("The date or time is out of range"));
    }
    return error instanceof SpannerException ours && ours.code() == ErrorCode.INVALID_ARGUMENT
        ? SqlErrors.create("22023", ours)
        : SqlErrors.translate(error);
  }
}
