package dev.crowfoot.server.internal.protocol;

import dev.crowfoot.Column;
import dev.crowfoot.Interval;
import dev.crowfoot.Struct;
import dev.crowfoot.Type;
import dev.crowfoot.internal.row.BlockRow;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Writes types and cells. */
public final class ValueWriter {
  private ValueWriter() {}

  public static void columns(FrameWriter out, List<Column> columns) {
    out.i32(columns.size());
    for (Column column : columns) {
      type(out.string(column.name()), column.type());
    }
  }

  public static void type(FrameWriter out, Type type) {
    int tag = Tags.of(type);
    out.u8(tag);
    if (tag == Tags.ARRAY) {
      type(out, type.elementType());
    } else if (tag == Tags.STRUCT) {
      columns(out, type.fields());
    } else if (tag == Tags.PROTO || tag == Tags.ENUM) {
      out.string(type.protoName());
    }
  }

  /** Writes a row. The common types go from Spanner's bytes to ours with no object between. */
  public static void row(FrameWriter out, Type[] types, BlockRow row) {
    for (int column = 0; column < types.length; column++) {
      if (row.isNull(column)) {
        out.u8(0);
        continue;
      }
      out.u8(1);
      switch (types[column].code()) {
        case BOOL -> out.bool(row.getBoolean(column));
        case INT64, ENUM, PG_OID -> out.i64(row.getLong(column));
        case FLOAT32 -> out.i32(Float.floatToRawIntBits(row.getFloat(column)));
        case FLOAT64 -> out.i64(Double.doubleToRawLongBits(row.getDouble(column)));
        case DATE -> out.i32(row.epochDay(column));
        case TIMESTAMP -> out.i64(row.epochSecond(column)).i32(row.nano(column));
        case STRING, JSON, PG_JSONB, NUMERIC, PG_NUMERIC -> text(out, row, column);
        case UNKNOWN -> out.string(Objects.requireNonNull(row.getString(column)));
        default -> body(out, types[column], Objects.requireNonNull(row.get(column)));
      }
    }
  }

  private static void text(FrameWriter out, BlockRow row, int column) {
    int start = row.textStart(column);
    out.bytes(row.textArray(), start, row.textEnd(column) - start);
  }

  /** Writes a cell from the Java class that its type names. */
  public static FrameWriter cell(FrameWriter out, Type type, @Nullable Object value) {
    return value == null ? out.u8(0) : body(out.u8(1), type, value);
  }

  private static FrameWriter body(FrameWriter out, Type type, Object value) {
    return switch (type.code()) {
      case BOOL -> out.bool((Boolean) value);
      case INT64, ENUM, PG_OID -> out.i64((Long) value);
      case FLOAT32 -> out.i32(Float.floatToRawIntBits((Float) value));
      case FLOAT64 -> out.i64(Double.doubleToRawLongBits((Double) value));
      case STRING, JSON, PG_JSONB, UNKNOWN -> out.string(value.toString());
      case BYTES, PROTO -> out.bytes((byte[]) value);
      case NUMERIC, PG_NUMERIC ->
          out.string(value instanceof BigDecimal exact ? exact.toPlainString() : value.toString());
      case DATE -> out.i32((int) ((LocalDate) value).toEpochDay());
      case TIMESTAMP -> timestamp(out, (Instant) value);
      case UUID -> uuid(out, (UUID) value);
      case INTERVAL -> interval(out, (Interval) value);
      case ARRAY -> array(out, type.elementType(), (List<?>) value);
      case STRUCT -> struct(out, type.fields(), ((Struct) value).values());
    };
  }

  private static FrameWriter timestamp(FrameWriter out, Instant value) {
    return out.i64(value.getEpochSecond()).i32(value.getNano());
  }

  private static FrameWriter uuid(FrameWriter out, UUID value) {
    return out.i64(Long.reverseBytes(value.getMostSignificantBits()))
        .i64(Long.reverseBytes(value.getLeastSignificantBits()));
  }

  private static FrameWriter interval(FrameWriter out, Interval value) {
    BigInteger nanos = value.nanos().mod(ValueReader.NANOS_PER_SECOND);
    BigInteger seconds = value.nanos().subtract(nanos).divide(ValueReader.NANOS_PER_SECOND);
    return out.i32(value.months()).i32(value.days()).i64(seconds.longValue()).i32(nanos.intValue());
  }

  private static FrameWriter array(FrameWriter out, Type elementType, List<?> elements) {
    out.i32(elements.size());
    for (Object element : elements) {
      cell(out, elementType, element);
    }
    return out;
  }

  private static FrameWriter struct(FrameWriter out, List<Column> fields, List<?> values) {
    for (int i = 0; i < fields.size(); i++) {
      cell(out, fields.get(i).type(), values.get(i));
    }
    return out;
  }
}
