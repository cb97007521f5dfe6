package dev.crowfoot.internal.row;

import com.google.spanner.v1.PartialResultSet;
import dev.crowfoot.internal.value.Cells;
import dev.crowfoot.internal.wire.WireReader;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.Arrays;

/**
 * Canonical cells that lie side by side in one array, as they do in the {@code values} of a {@code
 * PartialResultSet}. Equal runs of values therefore have equal bytes.
 */
final class CellRun {
  static final int FIELD = PartialResultSet.VALUES_FIELD_NUMBER;
  static final byte TAG = FIELD << 3 | WireReader.DELIMITED;
  static final CellRun EMPTY = new CellRun(new byte[0], new int[1], 0);

  /** How many cells are measured before guessing how many there are. */
  private static final int SAMPLE = 64;

  final byte[] data;

  /** Where each cell starts, and then where the last one ends. */
  final int[] offsets;

  final int count;

  private CellRun(byte[] data, int[] offsets, int count) {
    this.data = data;
    this.offsets = offsets;
    this.count = count;
  }

  /** Notes the cells from {@code from} up to the first thing that is not a canonical cell. */
  static CellRun scan(byte[] data, int from) {
    int limit = data.length;
    int[] offsets = new int[Math.min(SAMPLE, (limit - from) / Cells.MIN_SIZE) + 1];
    offsets[0] = from;
    int count = 0;
    int at = from;
    while (at < limit && data[at] == TAG) {
      at = Cells.canonicalEnd(data, at, limit, 0);
      if (at < 0) {
        break;
      }
      if (++count == offsets.length) {
        offsets = Arrays.copyOf(offsets, guess(count, at - from, limit - at));
      }
      offsets[count] = at;
    }
    return new CellRun(data, offsets, count);
  }

  /** Notes cells that the driver wrote itself, and so need no check. */
  static CellRun of(WireWriter cells, int count) {
    byte[] data = cells.toByteArray();
    int[] offsets = new int[count + 1];
    WireReader in = new WireReader(data);
    for (int i = 1; in.next(); i++) {
      offsets[i] = in.end();
    }
    return new CellRun(data, offsets, count);
  }

  /** Writes each value in {@code field} of a message as a canonical cell. Returns their number. */
  static int rewrite(WireReader message, int field, WireWriter out) {
    int count = 0;
    while (message.next()) {
      if (message.field() == field) {
        CellTree.read(message.message(), 0).writeCell(out, FIELD);
        count++;
      }
    }
    return count;
  }

  int end() {
    return offsets[count];
  }

  /** Returns a reader of the value in one cell. */
  WireReader value(int cell) {
    return new WireReader(data, Cells.inside(data, offsets[cell]), offsets[cell + 1]);
  }

  /**
   * Expects the bytes that are left to hold cells like those seen, so one guess is often enough.
   */
  private static int guess(int count, int bytesSeen, int bytesLeft) {
    long more = (long) count * bytesLeft / bytesSeen;
    long generous = Math.max(more + more / 16 + SAMPLE, count / 8);
    return count + 1 + (int) Math.min(generous, bytesLeft / Cells.MIN_SIZE);
  }
}
