package dev.crowfoot.internal.row;

import dev.crowfoot.Column;
import dev.crowfoot.Row;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Type;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.value.BytesCodec;
import dev.crowfoot.internal.value.Cells;
import dev.crowfoot.internal.value.Codecs;
import dev.crowfoot.internal.value.Conversions;
import dev.crowfoot.internal.value.DateCodec;
import dev.crowfoot.internal.value.Encoded;
import dev.crowfoot.internal.value.FloatCodec;
import dev.crowfoot.internal.value.Int64Codec;
import dev.crowfoot.internal.value.Numbers;
import dev.crowfoot.internal.value.NumericCodec;
import dev.crowfoot.internal.value.StringCodec;
import dev.crowfoot.internal.value.TimestampCodec;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The getters of a row, which decode one cell straight from a block's bytes. Every {@link Row} from
 * the core is one. Beyond that interface it has getters for front ends, which allocate nothing.
 */
public abstract class BlockRow implements Row {
  /** Returns the block that holds the row, or throws if there is no row. */
  protected abstract RowBlock block();

  /** Returns the row's place in its block. */
  protected abstract int index();

  @Override
  public List<Column> columns() {
    return block().type.columns();
  }

  @Override
  public int indexOf(String name) {
    return block().type.indexOf(name);
  }

  /** Returns the type of a column. */
  public final Type type(int column) {
    return type(block(), column);
  }

  @Override
  public final boolean isNull(int column) {
    RowBlock block = block();
    return block.data[start(block, column)] == Cells.NULL;
  }

  @Override
  public final boolean getBoolean(int column) {
    RowBlock block = block();
    expect(block, column, Type.Code.BOOL, "boolean");
    return Cells.bool(block.data, present(block, column));
  }

  @Override
  public final long getLong(int column) {
    RowBlock block = block();
    if (!isInteger(type(block, column).code())) {
      return Numbers.toLong(number(block, column, "long"));
    }
    return Int64Codec.read(block.data, present(block, column), end(block, column));
  }

  @Override
  public final float getFloat(int column) {
    RowBlock block = block();
    if (type(block, column).code() != Type.Code.FLOAT32) {
      return Numbers.toFloat(number(block, column, "float"));
    }
    return FloatCodec.readFloat(block.data, present(block, column), end(block, column));
  }

  @Override
  public final double getDouble(int column) {
    RowBlock block = block();
    Type.Code code = type(block, column).code();
    if (code == Type.Code.FLOAT64) {
      return FloatCodec.read(block.data, present(block, column), end(block, column));
    }
    return code == Type.Code.FLOAT32
        ? getFloat(column)
        : Numbers.toDouble(number(block, column, "double"));
  }

  @Override
  public final @Nullable String getString(int column) {
    RowBlock block = block();
    int at = start(block, column);
    return block.data[at] == Cells.STRING
        ? StringCodec.read(block.data, at, end(block, column))
        : Codecs.text(block.types[column], block.data, at, end(block, column));
  }

  @Override
  public final @Nullable BigDecimal getBigDecimal(int column) {
    RowBlock block = block();
    int at = start(block, column);
    Type.Code code = block.types[column].code();
    if (block.data[at] == Cells.NULL && isNumber(code)) {
      return null;
    }
    return Numbers.toBigDecimal(
        isDecimal(code)
            ? NumericCodec.read(block.data, at, end(block, column))
            : number(block, column, "BigDecimal"));
  }

  @Override
  public final byte @Nullable [] getBytes(int column) {
    RowBlock block = block();
    if (type(block, column).code() != Type.Code.PROTO) {
      expect(block, column, Type.Code.BYTES, "byte[]");
    }
    int at = start(block, column);
    return block.data[at] == Cells.NULL
        ? null
        : BytesCodec.read(block.data, at, end(block, column));
  }

  @Override
  public final @Nullable LocalDate getDate(int column) {
    RowBlock block = block();
    expect(block, column, Type.Code.DATE, "LocalDate");
    int at = start(block, column);
    return block.data[at] == Cells.NULL ? null : DateCodec.read(block.data, at, end(block, column));
  }

  @Override
  public final @Nullable Instant getInstant(int column) {
    RowBlock block = block();
    expect(block, column, Type.Code.TIMESTAMP, "Instant");
    int at = start(block, column);
    return block.data[at] == Cells.NULL
        ? null
        : TimestampCodec.read(block.data, at, end(block, column));
  }

  @Override
  public final @Nullable Object get(int column) {
    RowBlock block = block();
    return Codecs.decode(type(block, column), block.data, start(block, column), end(block, column));
  }

  @Override
  @SuppressWarnings("unchecked") // Class.cast would refuse the Long that long.class asks for.
  public final <T> @Nullable T get(int column, Class<T> type) {
    RowBlock block = block();
    int at = start(block, column);
    try {
      return (T) Conversions.read(block.types[column], block.data, at, end(block, column), type);
    } catch (SpannerException e) {
      throw Encoded.at(describe(block, column), e);
    }
  }

  /** Returns a DATE as days since 1970. NULL is an error. */
  public final int epochDay(int column) {
    RowBlock block = block();
    expect(block, column, Type.Code.DATE, "LocalDate");
    return DateCodec.readEpochDay(block.data, present(block, column), end(block, column));
  }

  /** Returns a TIMESTAMP's whole seconds since 1970, rounded down. NULL is an error. */
  public final long epochSecond(int column) {
    RowBlock block = block();
    expect(block, column, Type.Code.TIMESTAMP, "Instant");
    return TimestampCodec.readEpochSecond(block.data, present(block, column), end(block, column));
  }

  /** Returns a TIMESTAMP's nanosecond within its second. NULL is an error. */
  public final int nano(int column) {
    RowBlock block = block();
    expect(block, column, Type.Code.TIMESTAMP, "Instant");
    return TimestampCodec.readNano(block.data, present(block, column), end(block, column));
  }

  /** Returns whether the cell came as text, so that {@link #textStart} may be called. */
  public final boolean isText(int column) {
    RowBlock block = block();
    return block.data[start(block, column)] == Cells.STRING;
  }

  /** Returns the array that holds this row's text. It is shared, and must not be changed. */
  public final byte[] textArray() {
    return block().data;
  }

  /**
   * Returns where a cell's UTF-8 starts in {@link #textArray}. All types come as text except BOOL,
   * finite floats, arrays and structs. NULL is an error.
   */
  public final int textStart(int column) {
    RowBlock block = block();
    return Cells.text(block.data, present(block, column));
  }

  /** Returns where a cell's UTF-8 ends in {@link #textArray}. */
  public final int textEnd(int column) {
    RowBlock block = block();
    check(block, column);
    return end(block, column);
  }

  private Number number(RowBlock block, int column, String wanted) {
    Type type = type(block, column);
    if (!isNumber(type.code())) {
      throw mismatch(block, column, wanted);
    }
    Object number = Codecs.decode(type, block.data, present(block, column), end(block, column));
    return (Number) Objects.requireNonNull(number);
  }

  /** Returns where the value starts, or throws if it is NULL. */
  private int present(RowBlock block, int column) {
    int at = start(block, column);
    if (block.data[at] == Cells.NULL) {
      throw Errors.precondition(describe(block, column) + " is NULL. Ask isNull first, or use get");
    }
    return at;
  }

  private int start(RowBlock block, int column) {
    check(block, column);
    return Cells.inside(block.data, block.offsets[block.cell(index(), column)]);
  }

  private int end(RowBlock block, int column) {
    return block.offsets[block.cell(index(), column) + 1];
  }

  private static Type type(RowBlock block, int column) {
    check(block, column);
    return block.types[column];
  }

  private static void check(RowBlock block, int column) {
    if (column < 0 || column >= block.types.length) {
      throw noSuchColumn(block, column);
    }
  }

  private static void expect(RowBlock block, int column, Type.Code code, String wanted) {
    if (type(block, column).code() != code) {
      throw mismatch(block, column, wanted);
    }
  }

  private static boolean isInteger(Type.Code code) {
    return code == Type.Code.INT64 || code == Type.Code.ENUM || code == Type.Code.PG_OID;
  }

  private static boolean isDecimal(Type.Code code) {
    return code == Type.Code.NUMERIC || code == Type.Code.PG_NUMERIC;
  }

  private static boolean isNumber(Type.Code code) {
    return isDecimal(code)
        || isInteger(code)
        || code == Type.Code.FLOAT64
        || code == Type.Code.FLOAT32;
  }

  private static SpannerException noSuchColumn(RowBlock block, int column) {
    return Errors.invalid(
        "There is no column "
            + column
            + ": the row has "
            + block.types.length
            + ", numbered from 0");
  }

  private static SpannerException mismatch(RowBlock block, int column, String wanted) {
    return Errors.invalid(
        describe(block, column) + ": " + block.types[column] + " cannot be read as " + wanted);
  }

  private static String describe(RowBlock block, int column) {
    String name = block.type.columns().get(column).name();
    return "Column " + (name.isEmpty() ? String.valueOf(column) : name);
  }
}
