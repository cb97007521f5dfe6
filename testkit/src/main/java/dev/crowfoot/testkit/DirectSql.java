package dev.crowfoot.testkit;

import com.google.longrunning.Operation;
import com.google.spanner.admin.database.v1.UpdateDatabaseDdlRequest;
import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.TransactionOptions;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;

/** A test's own SQL, which goes to the engine unrecorded and meets no fault. */
final class DirectSql {
  static final TransactionOptions READ_WRITE =
      TransactionOptions.newBuilder()
          .setReadWrite(TransactionOptions.ReadWrite.getDefaultInstance())
          .build();

  private static final TransactionOptions STRONG =
      TransactionOptions.newBuilder()
          .setReadOnly(TransactionOptions.ReadOnly.newBuilder().setStrong(true))
          .build();
  private static final Duration LOCK_WAIT = Duration.ofSeconds(5);

  private final Engine engine;
  private final String database;

  DirectSql(Engine engine, String database) {
    this.engine = engine;
    this.database = database;
  }

  void ddl(List<String> statements) {
    Operation operation =
        engine.updateDdl(
            UpdateDatabaseDdlRequest.newBuilder()
                .setDatabase(database)
                .addAllStatements(statements)
                .build());
    if (operation.hasError()) {
      throw Statuses.fromProto(operation.getError());
    }
  }

  /** Tries again while another transaction holds the emulator's one lock. */
  long update(List<String> statements) {
    long start = System.nanoTime();
    while (true) {
      Engine.Work work = engine.begin(database, READ_WRITE, false);
      try {
        long count = 0;
        for (String sql : statements) {
          count += work.execute(request(sql)).updateCount();
        }
        work.commit(List.of());
        return count;
      } catch (StatusRuntimeException e) {
        work.rollback();
        if (Statuses.code(e) != StatusCode.ABORTED
            || System.nanoTime() - start > LOCK_WAIT.toNanos()) {
          throw e;
        }
        LockSupport.parkNanos(5_000_000);
      }
    }
  }

  List<List<String>> query(String sql) {
    Result result = engine.begin(database, STRONG, true).execute(request(sql));
    return LongStream.range(0, result.rowCount())
        .mapToObj(row -> result.rows().apply(row).stream().map(Cells::text).toList())
        .toList();
  }

  private static ExecuteSqlRequest request(String sql) {
    return ExecuteSqlRequest.newBuilder().setSql(sql).build();
  }
}
