package dev.crowfoot.internal.connection;

import dev.crowfoot.CommitResult;
import dev.crowfoot.Dialect;
import dev.crowfoot.Statement;
import dev.crowfoot.StatementKind;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.result.BlockSource;
import dev.crowfoot.internal.result.Cursor;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.internal.transaction.PartitionToken;
import dev.crowfoot.internal.transaction.Partitions;
import dev.crowfoot.internal.transaction.Sql;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Splits a query into parts, and reads one of them or all, for one operation. */
final class PartitionedQueries {
  private final ConnectionCore core;
  private final Operation<?> operation;

  PartitionedQueries(ConnectionCore core, Operation<?> operation) {
    this.core = core;
    this.operation = operation;
  }

  Sql bind(ParsedSql query, Statement values, Dialect dialect) {
    core.control.checkUsable();
    if (query.kind() != StatementKind.QUERY) {
      throw Errors.invalid("Only a query can be partitioned.");
    }
    return new Sql(query, values, dialect, operation.settings(), Sql.Mode.RUN);
  }

  CompletableFuture<List<String>> tokens(Sql query) {
    return split(query)
        .thenApply(
            partitions -> {
              core.results.add(partitions);
              return partitions.texts();
            });
  }

  CompletableFuture<Reply> readAll(Sql query) {
    return split(query)
        .thenCompose(
            partitions ->
                partitions
                    .merge(core.backend(), query.settings(), operation.scope())
                    .thenApply(rows -> reply(rows, partitions.readTimestamp())));
  }

  CompletableFuture<Reply> readOne(String token) {
    core.control.checkNoBatch();
    core.settings.spendStatementTag();
    return PartitionToken.parse(token, core.database.options().databaseName()).stream(
            core.backend(), operation.settings(), operation.scope())
        .open()
        .thenApply(rows -> reply(rows, null));
  }

  private CompletableFuture<Partitions> split(Sql query) {
    return core.control
        .flushedUnit(operation)
        .thenCompose(unit -> unit.partition(query, operation))
        .thenApply(
            partitions -> {
              core.control.record(CommitResult.NONE, partitions.readTimestamp());
              return partitions;
            });
  }

  private Reply reply(BlockSource rows, @Nullable Instant readTimestamp) {
    Cursor cursor = new Cursor(rows, core.context(), null);
    core.results.add(cursor);
    return new Reply(StatementKind.QUERY, cursor, -1, CommitResult.NONE, readTimestamp);
  }
}
