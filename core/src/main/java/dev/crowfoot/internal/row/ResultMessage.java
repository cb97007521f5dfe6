package dev.crowfoot.internal.row;

import com.google.spanner.v1.PartialResultSet;
import com.google.spanner.v1.ResultSet;
import com.google.spanner.v1.ResultSetMetadata;
import com.google.spanner.v1.ResultSetStats;
import com.google.spanner.v1.Transaction;
import dev.crowfoot.Column;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.value.Cells;
import dev.crowfoot.internal.wire.WireReader;
import dev.crowfoot.internal.wire.WireWriter;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One {@code PartialResultSet} or {@code ResultSet}. Its values stay in the bytes that they came
 * in, which nobody may change afterwards. Malformed bytes raise {@link SpannerException}.
 */
public final class ResultMessage {
  private final int size;
  private CellRun cells = CellRun.EMPTY;
  private boolean chunked;
  private boolean last;
  private @Nullable RowType rowType;
  private List<Column> undeclaredParameters = List.of();
  private byte @Nullable [] resumeToken;
  private byte @Nullable [] transactionId;
  private @Nullable Instant readTimestamp;
  private byte @Nullable [] precommitToken;
  private byte @Nullable [] stats;
  private long rowCountExact = -1;
  private long rowCountLowerBound = -1;

  private ResultMessage(int size) {
    this.size = size;
  }

  /** Reads a {@code PartialResultSet}. */
  public static ResultMessage partial(byte[] data) {
    ResultMessage message = new ResultMessage(data.length);
    WireReader in = new WireReader(data);
    boolean irregular = false;
    while (true) {
      int at = in.end();
      if (!irregular && message.cells.count == 0 && at < data.length && data[at] == CellRun.TAG) {
        message.cells = CellRun.scan(data, at);
        in = new WireReader(data, message.cells.end(), data.length);
      }
      if (!in.next()) {
        break;
      }
      irregular |= in.field() == CellRun.FIELD;
      message.readPartialField(in);
    }
    if (irregular) {
      // Legal, though no known server writes values apart from each other or at undue length.
      WireWriter out = new WireWriter(data.length);
      message.cells = CellRun.of(out, CellRun.rewrite(new WireReader(data), CellRun.FIELD, out));
    }
    return message;
  }

  /** Reads the {@code ResultSet} in {@code data[from, to)}. */
  public static ResultMessage whole(byte[] data, int from, int to) {
    ResultMessage message = new ResultMessage(to - from);
    message.last = true;
    boolean hasRows = false;
    WireReader in = new WireReader(data, from, to);
    while (in.next()) {
      switch (in.field()) {
        case ResultSet.METADATA_FIELD_NUMBER -> message.readMetadata(in.message());
        case ResultSet.ROWS_FIELD_NUMBER -> hasRows = true;
        case ResultSet.STATS_FIELD_NUMBER -> message.readStats(in);
        case ResultSet.PRECOMMIT_TOKEN_FIELD_NUMBER -> message.precommitToken = in.bytes();
        default -> {}
      }
    }
    if (hasRows) {
      message.readRows(new WireReader(data, from, to));
    }
    return message;
  }

  /** Returns the size on the wire. */
  public int size() {
    return size;
  }

  public @Nullable RowType rowType() {
    return rowType;
  }

  public List<Column> undeclaredParameters() {
    return undeclaredParameters;
  }

  /** Returns the token, which is never empty. */
  public byte @Nullable [] resumeToken() {
    return resumeToken;
  }

  /** Returns whether the server says that no message follows. */
  public boolean last() {
    return last;
  }

  /** Returns the id, which is never empty. */
  public byte @Nullable [] transactionId() {
    return transactionId;
  }

  public @Nullable Instant readTimestamp() {
    return readTimestamp;
  }

  /** Returns the encoded token, which is empty if it is present with default values. */
  public byte @Nullable [] precommitToken() {
    return precommitToken;
  }

  /** Returns the count, or -1 if there is none. */
  public long rowCountExact() {
    return rowCountExact;
  }

  /** Returns the count, or -1 if there is none. */
  public long rowCountLowerBound() {
    return rowCountLowerBound;
  }

  /** Returns the encoded {@code ResultSetStats}. */
  public byte @Nullable [] stats() {
    return stats;
  }

  CellRun cells() {
    return cells;
  }

  /** Returns whether the last value goes on in a later message. */
  boolean chunked() {
    return chunked;
  }

  private void readPartialField(WireReader in) {
    switch (in.field()) {
      case PartialResultSet.METADATA_FIELD_NUMBER -> readMetadata(in.message());
      case PartialResultSet.CHUNKED_VALUE_FIELD_NUMBER -> chunked = in.bool();
      case PartialResultSet.RESUME_TOKEN_FIELD_NUMBER -> resumeToken = unlessEmpty(in);
      case PartialResultSet.STATS_FIELD_NUMBER -> readStats(in);
      case PartialResultSet.PRECOMMIT_TOKEN_FIELD_NUMBER -> precommitToken = in.bytes();
      case PartialResultSet.LAST_FIELD_NUMBER -> last = in.bool();
      default -> {}
    }
  }

  private void readMetadata(WireReader in) {
    while (in.next()) {
      switch (in.field()) {
        case ResultSetMetadata.ROW_TYPE_FIELD_NUMBER ->
            rowType = RowType.read(in.data(), in.start(), in.end());
        case ResultSetMetadata.TRANSACTION_FIELD_NUMBER -> readTransaction(in.message());
        case ResultSetMetadata.UNDECLARED_PARAMETERS_FIELD_NUMBER ->
            undeclaredParameters = RowType.read(in.data(), in.start(), in.end()).columns();
        default -> {}
      }
    }
  }

  private void readTransaction(WireReader in) {
    while (in.next()) {
      if (in.field() == Transaction.ID_FIELD_NUMBER) {
        transactionId = unlessEmpty(in);
      } else if (in.field() == Transaction.READ_TIMESTAMP_FIELD_NUMBER) {
        readTimestamp = in.timestamp();
      }
    }
  }

  private void readStats(WireReader field) {
    stats = field.bytes();
    WireReader in = field.message();
    while (in.next()) {
      if (in.field() == ResultSetStats.ROW_COUNT_EXACT_FIELD_NUMBER) {
        rowCountExact = in.varint();
      } else if (in.field() == ResultSetStats.ROW_COUNT_LOWER_BOUND_FIELD_NUMBER) {
        rowCountLowerBound = in.varint();
      }
    }
  }

  private void readRows(WireReader in) {
    int width = rowType == null ? 0 : rowType.types.length;
    WireWriter out = new WireWriter(size);
    int count = 0;
    while (in.next()) {
      if (in.field() == ResultSet.ROWS_FIELD_NUMBER) {
        if (CellRun.rewrite(in.message(), Cells.ELEMENT_FIELD, out) != width) {
          throw Errors.malformed("Spanner sent a row that does not have " + width + " columns");
        }
        count += width;
      }
    }
    cells = CellRun.of(out, count);
  }

  private static byte @Nullable [] unlessEmpty(WireReader in) {
    return in.start() == in.end() ? null : in.bytes();
  }
}
