package dev.crowfoot.internal.connection;

import dev.crowfoot.CommitResult;
import dev.crowfoot.Dialect;
import dev.crowfoot.GroupResult;
import dev.crowfoot.Mutation;
import dev.crowfoot.Option;
import dev.crowfoot.Read;
import dev.crowfoot.Settings;
import dev.crowfoot.StatementKind;
import dev.crowfoot.internal.connection.StatementOperation.Wanted;
import dev.crowfoot.internal.sql.ClientStatement;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.internal.sql.SqlCache;
import dev.crowfoot.internal.transaction.BatchWrite;
import dev.crowfoot.internal.transaction.Delivery;
import dev.crowfoot.internal.transaction.KeyRead;
import dev.crowfoot.internal.transaction.Outcome;
import dev.crowfoot.internal.transaction.RowRequest;
import dev.crowfoot.internal.transaction.Sql;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Sends each kind of statement, read and write to the unit of work that should run it. */
final class Statements {
  private final ConnectionCore core;
  private final TransactionControl control;

  Statements(ConnectionCore core) {
    this.core = core;
    this.control = core.control;
  }

  CompletableFuture<Reply> execute(StatementOperation operation) {
    core.configure(operation, operation.statement.options());
    return core.withDialect(
        operation,
        dialect -> {
          ParsedSql parsed = SqlCache.parse(operation.statement.sql(), dialect);
          operation.wanted.check(parsed);
          ClientStatement client = parsed.client();
          if (client != null) {
            CompletableFuture<Reply> reply =
                new ClientStatements(core, operation, dialect).run(client);
            return operation.wanted == Wanted.COUNT
                ? reply.thenApply(Statements::withoutRows)
                : reply;
          }
          control.checkUsable();
          if (parsed.kind() == StatementKind.DDL) {
            return new Batches(core, operation, dialect)
                .runOneDdl(parsed)
                .thenApply(ignored -> Reply.DDL);
          }
          Sql sql =
              new Sql(parsed, operation.statement, dialect, operation.settings(), Sql.Mode.RUN);
          if (parsed.kind() == StatementKind.QUERY) {
            return operation.settings().get(Settings.AUTO_PARTITION_MODE)
                    && !parsed.readsSystemSchema()
                ? new PartitionedQueries(core, operation).readAll(sql)
                : rows(
                    operation,
                    sql,
                    operation.wanted == Wanted.WHOLE ? Delivery.BUFFER : Delivery.STREAM);
          }
          control.checkWritable(operation);
          if (parsed.kind() == StatementKind.DML
              || (control.batch() != null && operation.wanted == Wanted.COUNT)) {
            return update(operation, sql, dialect);
          }
          return fetch(
                  operation,
                  sql,
                  operation.wanted == Wanted.COUNT ? Delivery.DISCARD : Delivery.BUFFER)
              .thenApply(
                  outcome ->
                      new Reply(
                          StatementKind.DML_RETURNING,
                          outcome.cursor(),
                          outcome.stream().rowCount(),
                          outcome.commit(),
                          null));
        });
  }

  CompletableFuture<Reply> read(Operation<?> operation, Read read) {
    core.configure(operation, read.options());
    control.checkUsable();
    return rows(operation, new KeyRead(read, operation.settings()), Delivery.STREAM);
  }

  CompletableFuture<CommitResult> write(
      Operation<?> operation, List<Mutation> mutations, List<Option<?>> options) {
    core.configure(operation, options);
    control.checkUsable();
    control.checkNoBatch();
    control.checkWritable(operation);
    return control
        .unit()
        .write(mutations, operation)
        .thenApply(
            commit -> {
              control.record(commit, null);
              return commit;
            });
  }

  CompletableFuture<List<GroupResult>> batchWrite(
      Operation<?> operation, List<List<Mutation>> groups, List<Option<?>> options) {
    control.checkIdle("run a batch write");
    operation.configure(core.settings.with(options, false));
    control.checkWritable(operation);
    core.settings.spendTransactionSettings();
    control.record(CommitResult.NONE, null);
    return BatchWrite.run(core.backend(), groups, operation);
  }

  /** Runs a request with rows in the connection's unit of work, and notes what it left. */
  CompletableFuture<Outcome> fetch(Operation<?> operation, RowRequest request, Delivery delivery) {
    return control
        .flushedUnit(operation)
        .thenCompose(unit -> unit.fetch(request, delivery, operation))
        .thenApply(
            outcome -> {
              control.record(outcome.commit(), outcome.readTimestamp());
              core.results.add(outcome.cursor());
              return outcome;
            });
  }

  private CompletableFuture<Reply> rows(
      Operation<?> operation, RowRequest request, Delivery delivery) {
    return fetch(operation, request, delivery)
        .thenApply(
            outcome ->
                new Reply(
                    StatementKind.QUERY,
                    outcome.cursor(),
                    -1,
                    CommitResult.NONE,
                    outcome.readTimestamp()));
  }

  private CompletableFuture<Reply> update(StatementOperation operation, Sql sql, Dialect dialect) {
    Batches batches = new Batches(core, operation, dialect);
    if (batches.holdsBackDml()) {
      return batches
          .holdBack(List.of(sql))
          .thenApply(counts -> Reply.ofCount(counts[0], CommitResult.NONE));
    }
    return control
        .flushedUnit(operation)
        .thenCompose(
            unit -> {
              UpdateGroup group = new UpdateGroup(operation, sql);
              if (control.inTransaction()) {
                group.gather(core.queue.waiting(), core.settings, dialect);
              }
              return group.send(unit);
            })
        .thenApply(
            reply -> {
              control.record(reply.commit(), null);
              return reply;
            });
  }

  private static Reply withoutRows(Reply reply) {
    reply.discard();
    return new Reply(reply.kind(), null, reply.count(), reply.commit(), reply.readTimestamp());
  }
}
