package dev.crowfoot;

import dev.crowfoot.internal.error.Errors;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A Spanner type. Immutable. Each constant names the Java class of its values. */
public final class Type {
  /** The kinds of type. Later versions may add more. */
  public enum Code {
    BOOL("boolean"),
    INT64("bigint"),
    FLOAT32("real"),
    FLOAT64("double precision"),
    NUMERIC("numeric"),
    STRING("character varying"),
    BYTES("bytea"),
    DATE("date"),
    TIMESTAMP("timestamp with time zone"),
    JSON("jsonb"),
    UUID("uuid"),
    INTERVAL("interval"),
    PROTO("proto"),
    ENUM("enum"),
    PG_NUMERIC("numeric"),
    PG_JSONB("jsonb"),
    PG_OID("oid"),
    ARRAY("array"),
    STRUCT("struct"),
    UNKNOWN("unknown");

    private final String postgresName;

    Code(String postgresName) {
      this.postgresName = postgresName;
    }
  }

  /** How deeply arrays and structs may be nested. */
  public static final int MAX_DEPTH = 100;

  /** True or false: {@code Boolean}. */
  public static final Type BOOL = new Type(Code.BOOL);

  /** A 64-bit integer: {@code Long}. */
  public static final Type INT64 = new Type(Code.INT64);

  /** A 32-bit floating-point number: {@code Float}. */
  public static final Type FLOAT32 = new Type(Code.FLOAT32);

  /** A 64-bit floating-point number: {@code Double}. */
  public static final Type FLOAT64 = new Type(Code.FLOAT64);

  /** A decimal with 29 digits before the point and 9 after it: {@code BigDecimal}. */
  public static final Type NUMERIC = new Type(Code.NUMERIC);

  /** Unicode text: {@code String}. */
  public static final Type STRING = new Type(Code.STRING);

  /** Binary data: {@code byte[]}. */
  public static final Type BYTES = new Type(Code.BYTES);

  /** A day in the years 1 to 9999: {@code LocalDate}. */
  public static final Type DATE = new Type(Code.DATE);

  /** A moment in the years 1 to 9999, to the nanosecond: {@code Instant}. */
  public static final Type TIMESTAMP = new Type(Code.TIMESTAMP);

  /** A JSON document: {@code String}. */
  public static final Type JSON = new Type(Code.JSON);

  /** A universally unique identifier: {@code UUID}. */
  public static final Type UUID = new Type(Code.UUID);

  /** Months, days and nanoseconds: {@link Interval}. */
  public static final Type INTERVAL = new Type(Code.INTERVAL);

  /** PostgreSQL's decimal: {@code BigDecimal}, or {@code Double.NaN}. */
  public static final Type PG_NUMERIC = new Type(Code.PG_NUMERIC);

  /** PostgreSQL's JSON document: {@code String}. */
  public static final Type PG_JSONB = new Type(Code.PG_JSONB);

  /** PostgreSQL's object identifier: {@code Long}. */
  public static final Type PG_OID = new Type(Code.PG_OID);

  /** A type that is newer than this driver. Its values arrive as Spanner sent them. */
  public static final Type UNKNOWN = new Type(Code.UNKNOWN);

  private final Code code;
  private final @Nullable Type elementType;
  private final List<Column> fields;
  private final String protoName;
  private final int depth;

  private Type(Code code) {
    this(code, null, List.of(), "", 0);
  }

  private Type(
      Code code, @Nullable Type elementType, List<Column> fields, String protoName, int depth) {
    if (depth > MAX_DEPTH) {
      throw Errors.limit("A type cannot be nested more than " + MAX_DEPTH + " levels deep");
    }
    this.code = code;
    this.elementType = elementType;
    this.fields = fields;
    this.protoName = protoName;
    this.depth = depth;
  }

  /** Returns the type of an array: an unmodifiable {@code List} that may hold nulls. */
  public static Type array(Type elementType) {
    return new Type(Code.ARRAY, elementType, List.of(), "", elementType.depth + 1);
  }

  /** Returns the type of a {@link Struct} with these fields. */
  public static Type struct(List<Column> fields) {
    int deepest = 0;
    for (Column field : fields) {
      deepest = Math.max(deepest, field.type().depth);
    }
    return new Type(Code.STRUCT, null, List.copyOf(fields), "", deepest + 1);
  }

  /** Returns the type of the protobuf message with this full name: {@code byte[]}. */
  public static Type proto(String fullName) {
    return new Type(Code.PROTO, null, List.of(), fullName, 0);
  }

  /** Returns the type of the protobuf enum with this full name: {@code Long}. */
  public static Type protoEnum(String fullName) {
    return new Type(Code.ENUM, null, List.of(), fullName, 0);
  }

  /** Returns the kind of type. */
  public Code code() {
    return code;
  }

  /** Returns the type of an array's elements. For any other type this is an error. */
  public Type elementType() {
    if (elementType == null) {
      throw Errors.precondition(this + " is not an array type");
    }
    return elementType;
  }

  /** Returns a struct's fields. Other types have none. */
  public List<Column> fields() {
    return fields;
  }

  /** Returns the full name of a protobuf message or enum. For other types it is empty. */
  public String protoName() {
    return protoName;
  }

  /** Returns the name in SQL, such as {@code ARRAY<INT64>} or {@code bigint[]}. */
  public String name(Dialect dialect) {
    boolean postgres = dialect == Dialect.POSTGRESQL;
    String name = postgres ? code.postgresName : code.name();
    if (elementType != null) {
      String element = elementType.name(dialect);
      return postgres ? element + "[]" : name + "<" + element + ">";
    }
    if (code == Code.STRUCT) {
      StringJoiner text = new StringJoiner(", ", name + "<", ">");
      for (Column field : fields) {
        text.add((field.name().isEmpty() ? "" : field.name() + " ") + field.type().name(dialect));
      }
      return text.toString();
    }
    return protoName.isEmpty() ? name : name + "<" + protoName + ">";
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Type that
            && code == that.code
            && Objects.equals(elementType, that.elementType)
            && fields.equals(that.fields)
            && protoName.equals(that.protoName));
  }

  @Override
  public int hashCode() {
    return Objects.hash(code.name(), elementType, fields, protoName);
  }

  /** Returns the name in GoogleSQL. */
  @Override
  public String toString() {
    return name(Dialect.GOOGLE_STANDARD_SQL);
  }
}
