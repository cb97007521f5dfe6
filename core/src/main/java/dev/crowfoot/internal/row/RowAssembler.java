package dev.crowfoot.internal.row;

import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Groups a stream's values into rows. The whole rows of a message become one block over its own
 * bytes. Only a row that spans messages is copied, into a block of its own.
 */
public final class RowAssembler {
  /** Spanner's largest row is 100 MiB, and Base64 adds a third. */
  private static final int MAX_ROW_BYTES = 256 << 20;

  private final RowType type;
  private final int width;

  // The row that spans messages: its finished cells, and the value that is still being cut.
  private @Nullable WireWriter row;
  private int rowCells;
  private long rowBytes;
  private @Nullable CellTree cut;

  public RowAssembler(RowType type) {
    this.type = type;
    this.width = type.types.length;
  }

  /** Takes the next message, and adds the rows that it completes to {@code out}. */
  public void add(ResultMessage message, Queue<RowBlock> out) {
    CellRun cells = message.cells();
    if (cells.count == 0) {
      return;
    }
    if (width == 0) {
      throw Errors.malformed("Spanner sent values for a result that has no columns");
    }
    int whole = message.chunked() ? cells.count - 1 : cells.count;
    int next = 0;
    if (cut != null) {
      charge(cells, 0, 1);
      cut.join(cells.value(0));
      if (whole == 0) {
        return;
      }
      cut.writeCell(row(), CellRun.FIELD);
      cut = null;
      rowCells++;
      next = 1;
    }
    if (rowCells > 0) {
      next = keep(cells, next, Math.min(whole, next + width - rowCells));
      if (rowCells == width) {
        out.add(new RowBlock(type, CellRun.of(row(), width), 0, 1));
        row = null;
        rowCells = 0;
        rowBytes = 0;
      }
    }
    int rows = (whole - next) / width;
    if (rows > 0) {
      out.add(new RowBlock(type, cells, next, rows));
    }
    keep(cells, next + rows * width, whole);
    if (whole < cells.count) {
      charge(cells, whole, cells.count);
      cut = CellTree.read(cells.value(whole), 0);
    }
  }

  /** Marks the end of the stream, which is an error in the middle of a row. */
  public void finish() {
    if (cut != null || rowCells > 0) {
      throw Errors.malformed("Spanner ended a result in the middle of a row");
    }
  }

  /** Copies cells into the row that spans messages, and returns {@code to}. */
  private int keep(CellRun cells, int from, int to) {
    if (from < to) {
      charge(cells, from, to);
      row().raw(cells.data, cells.offsets[from], cells.offsets[to]);
      rowCells += to - from;
    }
    return to;
  }

  private void charge(CellRun cells, int from, int to) {
    rowBytes += cells.offsets[to] - cells.offsets[from];
    if (rowBytes > MAX_ROW_BYTES) {
      throw Errors.limit("A row cannot be larger than " + (MAX_ROW_BYTES >> 20) + " MiB");
    }
  }

  private WireWriter row() {
    if (row == null) {
      row = new WireWriter(256);
    }
    return row;
  }
}
