package dev.crowfoot.testkit;

import com.google.protobuf.ListValue;
import com.google.protobuf.Value;
import com.google.spanner.v1.PartialResultSet;
import com.google.spanner.v1.ResultSet;
import com.google.spanner.v1.ResultSetMetadata;
import com.google.spanner.v1.ResultSetStats;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** A statement's whole result. Rows are fetched by number, so a scripted one can be of any size. */
record Result(
    ResultSetMetadata metadata,
    long rowCount,
    LongFunction<List<Value>> rows,
    @Nullable ResultSetStats stats) {

  static Result join(List<PartialResultSet> messages) {
    List<Value> values = new ArrayList<>();
    ResultSetStats stats = null;
    boolean continues = false;
    for (PartialResultSet message : messages) {
      for (Value value : message.getValuesList()) {
        values.add(continues ? Chunks.merge(values.remove(values.size() - 1), value) : value);
        continues = false;
      }
      continues |= message.getChunkedValue();
      stats = message.hasStats() ? message.getStats() : stats;
    }
    ResultSetMetadata metadata = messages.get(0).getMetadata();
    int width = metadata.getRowType().getFieldsCount();
    return new Result(
        metadata,
        width == 0 ? 0 : values.size() / width,
        row -> values.subList((int) row * width, ((int) row + 1) * width),
        stats);
  }

  int width() {
    return metadata.getRowType().getFieldsCount();
  }

  long updateCount() {
    return stats == null ? 0 : stats.getRowCountExact() + stats.getRowCountLowerBound();
  }

  ResultSetStats.Builder statsBuilder() {
    return stats == null ? ResultSetStats.newBuilder() : stats.toBuilder();
  }

  Result withStats(ResultSetStats.Builder changed) {
    return new Result(metadata, rowCount, rows, changed.build());
  }

  Result withoutRows() {
    return new Result(metadata, 0, rows, stats);
  }

  /** Returns every {@code count}th row, from row {@code index}. */
  Result partition(int index, int count) {
    long size = (rowCount - index + count - 1) / count;
    return new Result(metadata, size, row -> rows.apply(row * count + index), stats);
  }

  /** Returns the result as one message, with no transaction. */
  ResultSet.Builder whole() {
    ResultSet.Builder whole =
        ResultSet.newBuilder().setMetadata(metadata.toBuilder().clearTransaction());
    for (long row = 0; row < rowCount; row++) {
      whole.addRows(ListValue.newBuilder().addAllValues(rows.apply(row)));
    }
    return stats == null ? whole : whole.setStats(stats);
  }
}
