package dev.crowfoot.internal.value;

import com.google.spanner.v1.TypeAnnotationCode;
import com.google.spanner.v1.TypeCode;
import dev.crowfoot.Type;
import dev.crowfoot.Value;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The table of types, and the way in to their codecs. NULL is handled here, for all of them. */
public final class Codecs {
  /**
   * How a type is declared on the wire, and who converts its values.
   *
   * @param type the type itself, or null if it has parts or a name
   */
  record Entry(@Nullable Type type, int number, int annotation, Codec codec) {}

  static final Map<Type.Code, Entry> TABLE = new EnumMap<>(Type.Code.class);

  static {
    add(Type.BOOL, TypeCode.BOOL_VALUE, 0, new BoolCodec());
    add(Type.INT64, TypeCode.INT64_VALUE, 0, new Int64Codec());
    add(Type.FLOAT32, TypeCode.FLOAT32_VALUE, 0, new FloatCodec());
    add(Type.FLOAT64, TypeCode.FLOAT64_VALUE, 0, new FloatCodec());
    add(Type.NUMERIC, TypeCode.NUMERIC_VALUE, 0, new NumericCodec());
    add(Type.STRING, TypeCode.STRING_VALUE, 0, new StringCodec());
    add(Type.BYTES, TypeCode.BYTES_VALUE, 0, new BytesCodec());
    add(Type.DATE, TypeCode.DATE_VALUE, 0, new DateCodec());
    add(Type.TIMESTAMP, TypeCode.TIMESTAMP_VALUE, 0, new TimestampCodec());
    add(Type.JSON, TypeCode.JSON_VALUE, 0, new StringCodec());
    add(Type.UUID, TypeCode.UUID_VALUE, 0, new UuidCodec());
    add(Type.INTERVAL, TypeCode.INTERVAL_VALUE, 0, new IntervalCodec());
    add(
        Type.PG_NUMERIC,
        TypeCode.NUMERIC_VALUE,
        TypeAnnotationCode.PG_NUMERIC_VALUE,
        new NumericCodec());
    add(Type.PG_JSONB, TypeCode.JSON_VALUE, TypeAnnotationCode.PG_JSONB_VALUE, new StringCodec());
    add(Type.PG_OID, TypeCode.INT64_VALUE, TypeAnnotationCode.PG_OID_VALUE, new Int64Codec());
    add(Type.UNKNOWN, TypeCode.TYPE_CODE_UNSPECIFIED_VALUE, 0, new UnknownCodec());
    add(Type.Code.PROTO, TypeCode.PROTO_VALUE, new BytesCodec());
    add(Type.Code.ENUM, TypeCode.ENUM_VALUE, new Int64Codec());
    add(Type.Code.ARRAY, TypeCode.ARRAY_VALUE, new ArrayCodec());
    add(Type.Code.STRUCT, TypeCode.STRUCT_VALUE, new StructCodec());
  }

  private Codecs() {}

  /** Writes {@code value} as a cell in {@code field}. */
  public static void writeCell(WireWriter out, int field, Type type, @Nullable Object value) {
    int cell = out.begin(field);
    encode(type, value, out);
    out.end(cell);
  }

  /** Reads a canonical value into the Java class that its type names. */
  public static @Nullable Object decode(Type type, byte[] data, int at, int end) {
    return data[at] == Cells.NULL ? null : entry(type).codec().decode(type, data, at, end);
  }

  /** Returns the text form of a canonical value. */
  public static @Nullable String text(Type type, byte[] data, int at, int end) {
    return data[at] == Cells.NULL ? null : entry(type).codec().text(type, data, at, end);
  }

  static void encode(Type type, @Nullable Object value, WireWriter out) {
    Object plain = value instanceof Value wrapped ? Internals.of(wrapped).decode() : value;
    if (plain == null) {
      out.varint(Cells.NULL_FIELD, 0);
    } else {
      entry(type).codec().encode(type, plain, out);
    }
  }

  static void checkGoogleSql(Type type, byte[] data, int at, int end) {
    if (data[at] != Cells.NULL) {
      entry(type).codec().checkGoogleSql(type, data, at, end);
    }
  }

  /** Returns the text form of a cell inside an array or struct. */
  static String elementText(Type type, byte[] data, int cell) {
    String text = text(type, data, Cells.inside(data, cell), Cells.end(data, cell));
    if (text == null) {
      return "NULL";
    }
    return entry(type).codec().quoted() ? quote(text) : text;
  }

  static String quote(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  static Entry entry(Type type) {
    return Objects.requireNonNull(TABLE.get(type.code()));
  }

  private static void add(Type type, int number, int annotation, Codec codec) {
    TABLE.put(type.code(), new Entry(type, number, annotation, codec));
  }

  private static void add(Type.Code code, int number, Codec codec) {
    TABLE.put(code, new Entry(null, number, 0, codec));
  }
}
