package dev.crowfoot.jdbc.internal.data;

import dev.crowfoot.Column;
import dev.crowfoot.Dialect;
import dev.crowfoot.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Reads and writes the names of types, in both dialects. */
public final class TypeNames {
  /** The characters in {@code STRING(MAX)}. */
  public static final int MAX_STRING_LENGTH = 2_621_440;

  /** The bytes in {@code BYTES(MAX)}. */
  public static final int MAX_BYTES_LENGTH = 10_485_760;

  private TypeNames() {}

  /** Returns the name that result and parameter metadata report. */
  public static String of(Type type, Dialect dialect) {
    return switch (type.code()) {
      case ARRAY ->
          dialect == Dialect.POSTGRESQL
              ? "_" + of(type.elementType(), dialect)
              : "ARRAY<" + of(type.elementType(), dialect) + ">";
      case STRUCT, PROTO, ENUM -> type.code().name();
      default -> type.name(dialect);
    };
  }

  /**
   * Reads a name of either dialect, such as {@code ARRAY<STRING(20)>}, {@code int8[]} or {@code
   * STRUCT<id INT64>}. A name that it does not know is {@link Type#UNKNOWN}.
   */
  public static Type parse(String name, Dialect dialect) {
    return parse(name, dialect, 0);
  }

  private static Type parse(String written, Dialect dialect, int depth) {
    if (depth >= Type.MAX_DEPTH) {
      return Type.UNKNOWN;
    }
    String name = written.trim();
    int open = name.indexOf('<');
    int close = name.lastIndexOf('>', name.endsWith(")") ? name.lastIndexOf('(') : name.length());
    if (open > 0 && close > open) {
      String inner = name.substring(open + 1, close);
      return switch (name.substring(0, open).trim().toUpperCase(Locale.ROOT)) {
        case "ARRAY" -> Type.array(parse(inner, dialect, depth + 1));
        case "STRUCT" -> Type.struct(fields(inner, dialect, depth + 1));
        case "PROTO" -> Type.proto(inner);
        case "ENUM" -> Type.protoEnum(inner);
        default -> Type.UNKNOWN;
      };
    }
    int brackets = name.indexOf("[]");
    if (brackets > 0) {
      return Type.array(parse(name.substring(0, brackets), dialect, depth + 1));
    }
    int length = name.indexOf('(');
    return scalar(length < 0 ? name : name.substring(0, length).trim(), dialect);
  }

  private static List<Column> fields(String list, Dialect dialect, int depth) {
    List<Column> fields = new ArrayList<>();
    int start = 0;
    int nesting = 0;
    for (int i = 0; i <= list.length() && !list.isBlank(); i++) {
      char c = i < list.length() ? list.charAt(i) : ',';
      nesting += c == '<' ? 1 : c == '>' ? -1 : 0;
      if (c == ',' && nesting == 0) {
        String field = list.substring(start, i).trim();
        int space = field.indexOf(' ');
        int open = field.indexOf('<');
        boolean named = space > 0 && (open < 0 || space < open);
        Type type = parse(named ? field.substring(space) : field, dialect, depth);
        fields.add(new Column(named ? field.substring(0, space) : "", type));
        start = i + 1;
      }
    }
    return fields;
  }

  private static Type scalar(String name, Dialect dialect) {
    boolean postgres = dialect == Dialect.POSTGRESQL;
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "bool", "boolean" -> Type.BOOL;
      case "int64", "bigint", "int8", "integer", "int", "int4", "smallint", "int2" -> Type.INT64;
      case "float32", "real", "float4" -> Type.FLOAT32;
      case "float64", "double precision", "double", "float8", "float" -> Type.FLOAT64;
      case "numeric", "decimal", "pg_numeric" -> postgres ? Type.PG_NUMERIC : Type.NUMERIC;
      case "string", "varchar", "nvarchar", "text", "character varying" -> Type.STRING;
      case "bytes", "bytea", "binary", "varbinary" -> Type.BYTES;
      case "date" -> Type.DATE;
      case "timestamp", "timestamptz", "timestamp with time zone" -> Type.TIMESTAMP;
      case "spanner.commit_timestamp" -> Type.TIMESTAMP;
      case "json", "jsonb", "pg_jsonb" -> postgres ? Type.PG_JSONB : Type.JSON;
      case "uuid" -> Type.UUID;
      case "interval" -> Type.INTERVAL;
      case "oid", "pg_oid" -> Type.PG_OID;
      case "proto" -> Type.proto("");
      case "enum" -> Type.protoEnum("");
      case "struct" -> Type.struct(List.of());
      default -> Type.UNKNOWN;
    };
  }

  /** Returns the declared length of a string or bytes type, or of such an array's elements. */
  public static int length(String name, Type scalar) {
    int open = name.indexOf('(');
    int close = name.indexOf(')');
    if (open > 0 && close > open + 1 && Character.isDigit(name.charAt(open + 1))) {
      return Integer.parseInt(name, open + 1, close, 10);
    }
    return scalar.code() == Type.Code.BYTES ? MAX_BYTES_LENGTH : MAX_STRING_LENGTH;
  }
}
