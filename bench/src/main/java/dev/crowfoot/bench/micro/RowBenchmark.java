package dev.crowfoot.bench.micro;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.spanner.v1.PartialResultSet;
import com.google.spanner.v1.ResultSetMetadata;
import dev.crowfoot.Row;
import dev.crowfoot.bench.server.Rows;
import dev.crowfoot.internal.row.ResultMessage;
import dev.crowfoot.internal.row.RowAssembler;
import dev.crowfoot.internal.row.RowBlock;
import dev.crowfoot.internal.row.RowType;
import java.util.ArrayDeque;
import java.util.Queue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** What one row of a message costs to decode. */
@State(Scope.Thread)
@OperationsPerInvocation(Rows.PER_MESSAGE)
public class RowBenchmark {
  private final byte[] message = Rows.message(0, Rows.PER_MESSAGE);
  private final RowType type = type();

  /** Checks the message and notes where each cell lies. */
  @Benchmark
  public RowBlock index() {
    Queue<RowBlock> blocks = new ArrayDeque<>();
    new RowAssembler(type).add(ResultMessage.partial(message), blocks);
    return blocks.remove();
  }

  /** That, and then turns every cell into its Java value. */
  @Benchmark
  public void readEveryCell(Blackhole sink) {
    RowBlock block = index();
    for (int i = 0; i < block.rows(); i++) {
      Row row = block.row(i);
      sink.consume(row.getLong(0));
      sink.consume(row.getString(1));
      sink.consume(row.getString(2));
      sink.consume(row.getDouble(3));
      sink.consume(row.getBoolean(4));
      sink.consume(row.getBigDecimal(5));
      sink.consume(row.getDate(6));
      sink.consume(row.getInstant(7));
    }
  }

  /** For comparison: protobuf's own parser, which leaves numbers and dates as text. */
  @Benchmark
  public PartialResultSet generatedParser() throws InvalidProtocolBufferException {
    return PartialResultSet.parseFrom(message);
  }

  private static RowType type() {
    PartialResultSet first =
        PartialResultSet.newBuilder()
            .setMetadata(ResultSetMetadata.newBuilder().setRowType(Rows.type(false)))
            .build();
    return requireNonNull(ResultMessage.partial(first.toByteArray()).rowType());
  }
}
