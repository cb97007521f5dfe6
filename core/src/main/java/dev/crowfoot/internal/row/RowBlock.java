package dev.crowfoot.internal.row;

import dev.crowfoot.Row;
import dev.crowfoot.Type;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.value.Codecs;
import dev.crowfoot.internal.wire.WireWriter;
import java.security.MessageDigest;
import java.util.List;
import java.util.Objects;

/** Whole rows, still in Spanner's encoding. Immutable, so any thread may read them. */
public final class RowBlock {
  final RowType type;
  final Type[] types;
  final byte[] data;
  final int[] offsets;
  private final int firstCell;
  private final int rows;

  RowBlock(RowType type, CellRun cells, int firstCell, int rows) {
    this.type = type;
    this.types = type.types;
    this.data = cells.data;
    this.offsets = cells.offsets;
    this.firstCell = firstCell;
    this.rows = rows;
  }

  /** Encodes rows that the driver makes up itself. */
  public static RowBlock of(RowType type, List<? extends List<?>> rows) {
    int width = type.types.length;
    WireWriter out = new WireWriter();
    for (List<?> row : rows) {
      if (row.size() != width) {
        throw Errors.invalid("A row has " + row.size() + " values for " + width + " columns");
      }
      for (int column = 0; column < width; column++) {
        Codecs.writeCell(out, CellRun.FIELD, type.types[column], row.get(column));
      }
    }
    return new RowBlock(type, CellRun.of(out, rows.size() * width), 0, rows.size());
  }

  public int rows() {
    return rows;
  }

  /** Returns the memory that the rows take up. */
  public long byteSize() {
    long index = (long) Integer.BYTES * rows * types.length;
    return index + offsets[cell(rows, 0)] - offsets[firstCell];
  }

  /** Returns a row that stays valid, and keeps the whole block in memory. */
  public Row row(int index) {
    return new FixedRow(this, Objects.checkIndex(index, rows));
  }

  /**
   * Feeds rows to a digest in their canonical form, which depends on their values alone.
   *
   * @param toRow the first row to leave out
   */
  public void digest(MessageDigest digest, int fromRow, int toRow) {
    Objects.checkFromToIndex(fromRow, toRow, rows);
    int from = offsets[cell(fromRow, 0)];
    digest.update(data, from, offsets[cell(toRow, 0)] - from);
  }

  /** Returns the place of a cell in {@link #offsets}. */
  int cell(int row, int column) {
    return firstCell + row * types.length + column;
  }

  private static final class FixedRow extends BlockRow {
    private final RowBlock block;
    private final int index;

    FixedRow(RowBlock block, int index) {
      this.block = block;
      this.index = index;
    }

    @Override
    protected RowBlock block() {
      return block;
    }

    @Override
    protected int index() {
      return index;
    }

    @Override
    public String toString() {
      return "Row" + block.type;
    }
  }
}
