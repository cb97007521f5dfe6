package dev.crowfoot.testkit;

import com.google.protobuf.Value;
import com.google.spanner.v1.ResultSetMetadata;
import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** A scripted result for a query, a read or DML. Immutable. */
public final class Answer {
  private final ResultSetMetadata metadata;
  private final long rowCount;
  private final LongFunction<List<Value>> rows;
  private final long updateCount;
  private final @Nullable StatusRuntimeException error;

  private Answer(
      ResultSetMetadata metadata,
      long rowCount,
      LongFunction<List<Value>> rows,
      long updateCount,
      @Nullable StatusRuntimeException error) {
    this.metadata = metadata;
    this.rowCount = rowCount;
    this.rows = rows;
    this.updateCount = updateCount;
    this.error = error;
  }

  /**
   * Returns a result with no rows yet. As an answer to DML, its count is the number of its rows.
   *
   * @param columns such as {@code "id INT64, tags ARRAY<STRING>"}: Spanner's type codes, {@code
   *     PG_NUMERIC}, {@code PG_JSONB}, {@code PG_OID}, {@code STRUCT<a INT64>}, {@code
   *     PROTO<full.Name>} and {@code ENUM<full.Name>}
   */
  public static Answer rows(String columns) {
    ResultSetMetadata metadata =
        ResultSetMetadata.newBuilder().setRowType(Cells.columns(columns)).build();
    return new Answer(metadata, 0, row -> List.of(), -1, null);
  }

  /** Returns the answer to DML that changes so many rows. */
  public static Answer count(long count) {
    return new Answer(rows("").metadata, 0, row -> List.of(), count, null);
  }

  /** Returns a failure. ALREADY_EXISTS dooms the transaction, as a duplicate key does. */
  public static Answer error(StatusCode code, String message) {
    return new Answer(rows("").metadata, 0, row -> List.of(), -1, Statuses.error(code, message));
  }

  /**
   * Adds a row. Nulls, booleans, doubles, floats, byte arrays and lists are encoded as Spanner
   * encodes them, a protobuf {@code Value} is sent as it is, and any other value as its {@code
   * toString()}. A lone null is one value.
   */
  public Answer row(@Nullable Object @Nullable ... values) {
    List<Value> added =
        encode(values == null ? Collections.singletonList(null) : Arrays.asList(values));
    List<List<Value>> all = new ArrayList<>();
    for (long row = 0; row < rowCount; row++) {
      all.add(rows.apply(row));
    }
    all.add(added);
    return new Answer(metadata, all.size(), row -> all.get((int) row), updateCount, error);
  }

  /** Replaces the rows by ones that are made from their number, from 0, only as they are sent. */
  public Answer generate(long count, LongFunction<? extends List<?>> row) {
    return new Answer(metadata, count, number -> encode(row.apply(number)), updateCount, error);
  }

  /** Sets the parameter types that the server reports as inferred, such as {@code "p1 INT64"}. */
  public Answer parameters(String parameters) {
    ResultSetMetadata with =
        metadata.toBuilder().setUndeclaredParameters(Cells.columns(parameters)).build();
    return new Answer(with, rowCount, rows, updateCount, error);
  }

  Result result(boolean dml) {
    if (error != null) {
      throw Statuses.error(Statuses.code(error), Statuses.message(error));
    }
    Result result = new Result(metadata, rowCount, rows, null);
    return dml || updateCount >= 0
        ? result.withStats(
            result.statsBuilder().setRowCountExact(updateCount >= 0 ? updateCount : rowCount))
        : result;
  }

  private List<Value> encode(List<?> values) {
    int width = metadata.getRowType().getFieldsCount();
    if (values.size() != width) {
      throw new IllegalArgumentException(
          "A row of " + values.size() + " values for " + width + " columns.");
    }
    return Cells.encode(values).getListValue().getValuesList();
  }
}
