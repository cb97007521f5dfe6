package dev.crowfoot.jdbc.internal.data;

import dev.crowfoot.Dialect;
import dev.crowfoot.Interval;
import dev.crowfoot.Type;
import java.math.BigDecimal;
import java.sql.Array;
import java.sql.Date;
import java.sql.Struct;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The one table between Spanner's types and JDBC's type numbers, classes and sizes. */
public final class JdbcTypes {
  public static final int JSON = 100_011;
  public static final int PROTO = 100_013;
  public static final int ENUM = 100_014;
  public static final int UUID = 100_017;
  public static final int PG_JSONB = 200_011;

  private JdbcTypes() {}

  /** Returns the constant of {@link Types} that a column of this type reports. */
  public static int number(Type type) {
    return switch (type.code()) {
      case BOOL -> Types.BOOLEAN;
      case INT64, PG_OID, ENUM -> Types.BIGINT;
      case FLOAT32 -> Types.REAL;
      case FLOAT64 -> Types.DOUBLE;
      case NUMERIC, PG_NUMERIC -> Types.NUMERIC;
      case STRING, JSON, PG_JSONB -> Types.NVARCHAR;
      case BYTES, PROTO -> Types.BINARY;
      case DATE -> Types.DATE;
      case TIMESTAMP -> Types.TIMESTAMP;
      case ARRAY -> Types.ARRAY;
      case UUID, INTERVAL, STRUCT, UNKNOWN -> Types.OTHER;
    };
  }

  /** As {@link #number}, but with the vendor's number for a type that has one. */
  public static int vendorNumber(Type type) {
    return switch (type.code()) {
      case JSON -> JSON;
      case PG_JSONB -> PG_JSONB;
      case PROTO -> PROTO;
      case ENUM -> ENUM;
      case UUID -> UUID;
      default -> number(type);
    };
  }

  /** Returns the type that a JDBC type number is sent as, or null if the value decides. */
  public static @Nullable Type forNumber(int number, Dialect dialect) {
    boolean postgres = dialect == Dialect.POSTGRESQL;
    // Tools that read getTypeInfo with getShort hand back the vendor numbers cut to 16 bits.
    return switch (number) {
      case Types.BIT, Types.BOOLEAN -> Type.BOOL;
      case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT -> Type.INT64;
      case Types.REAL -> Type.FLOAT32;
      case Types.FLOAT, Types.DOUBLE -> Type.FLOAT64;
      case Types.NUMERIC, Types.DECIMAL -> postgres ? Type.PG_NUMERIC : Type.NUMERIC;
      case Types.CHAR, Types.VARCHAR, Types.LONGVARCHAR, Types.CLOB, Types.SQLXML -> Type.STRING;
      case Types.NCHAR, Types.NVARCHAR, Types.LONGNVARCHAR, Types.NCLOB -> Type.STRING;
      case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB -> Type.BYTES;
      case Types.DATE -> Type.DATE;
      case Types.TIME, Types.TIME_WITH_TIMEZONE -> Type.TIMESTAMP;
      case Types.TIMESTAMP, Types.TIMESTAMP_WITH_TIMEZONE -> Type.TIMESTAMP;
      case JSON, (short) JSON, PG_JSONB, (short) PG_JSONB -> postgres ? Type.PG_JSONB : Type.JSON;
      case UUID, (short) UUID -> Type.UUID;
      case PROTO, (short) PROTO -> Type.BYTES;
      case ENUM, (short) ENUM -> Type.INT64;
      default -> null;
    };
  }

  /** Returns the class of what {@code getObject} returns. */
  public static Class<?> javaClass(Type type) {
    return switch (type.code()) {
      case BOOL -> Boolean.class;
      case INT64, PG_OID, ENUM -> Long.class;
      case FLOAT32 -> Float.class;
      case FLOAT64 -> Double.class;
      case NUMERIC, PG_NUMERIC -> BigDecimal.class;
      case STRING, JSON, PG_JSONB -> String.class;
      case BYTES, PROTO -> byte[].class;
      case DATE -> Date.class;
      case TIMESTAMP -> Timestamp.class;
      case UUID -> java.util.UUID.class;
      case INTERVAL -> Interval.class;
      case ARRAY -> Array.class;
      case STRUCT -> Struct.class;
      case UNKNOWN -> Object.class;
    };
  }

  /** Returns the digits of a number, or the characters in the text of anything else. */
  public static int precision(Type type, int unknownLength) {
    return switch (type.code()) {
      case BOOL -> 1;
      case INT64, PG_OID, ENUM -> 19;
      case FLOAT32 -> 7;
      case FLOAT64 -> 15;
      case NUMERIC, PG_NUMERIC -> 38;
      case DATE -> 10;
      case TIMESTAMP -> 30;
      case UUID -> 36;
      default -> unknownLength;
    };
  }

  /** Returns the digits after the point, for the types that have a fixed number of them. */
  public static int scale(Type type) {
    return switch (type.code()) {
      case NUMERIC, PG_NUMERIC, TIMESTAMP -> 9;
      default -> 0;
    };
  }

  /** Returns the width of the longest text, with any sign, point and exponent. */
  public static int displaySize(Type type, int unknownLength) {
    return switch (type.code()) {
      case BOOL -> 5;
      case INT64, PG_OID, ENUM -> 20;
      case FLOAT32 -> 15;
      case FLOAT64 -> 24;
      case NUMERIC, PG_NUMERIC -> 40;
      default -> precision(type, unknownLength);
    };
  }

  /** Returns whether the type's values are numbers. */
  public static boolean isNumber(Type type) {
    return Number.class.isAssignableFrom(javaClass(type));
  }

  /** Returns whether case matters when two values are compared. */
  public static boolean isCaseSensitive(Type type) {
    return number(type) == Types.NVARCHAR || number(type) == Types.BINARY;
  }
}
