package dev.crowfoot.internal.connection;

import dev.crowfoot.ConnectionState.Batch;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.internal.transaction.Limits;
import dev.crowfoot.internal.transaction.Sql;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The statements collected since {@code START BATCH}. */
final class ExplicitBatch {
  final Batch kind;
  final List<Sql> dml = new ArrayList<>();
  final List<ParsedSql> ddl = new ArrayList<>();

  /** Set when a statement that nobody waited for is missing from the batch. */
  @Nullable SpannerException failure;

  private long bytes;

  ExplicitBatch(Batch kind) {
    this.kind = kind;
  }

  void addDml(List<Sql> statements) {
    grow(Batch.DML, statements.stream().mapToLong(Sql::size).sum());
    dml.addAll(statements);
  }

  void addDdl(List<ParsedSql> statements) {
    grow(Batch.DDL, statements.stream().mapToLong(statement -> statement.text().length()).sum());
    ddl.addAll(statements);
  }

  SpannerException refusal() {
    return Errors.precondition(
        "A "
            + kind
            + " batch is open, so only "
            + kind
            + " that returns no rows can follow. End it with RUN BATCH or ABORT BATCH.");
  }

  private void grow(Batch offered, long more) {
    if (offered != kind) {
      throw refusal();
    }
    Limits.checkBuffer(bytes + more, "The statements of one batch");
    bytes += more;
  }
}
