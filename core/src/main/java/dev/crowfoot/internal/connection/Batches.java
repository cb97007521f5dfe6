package dev.crowfoot.internal.connection;

import dev.crowfoot.BatchException;
import dev.crowfoot.CommitResult;
import dev.crowfoot.ConnectionState.Batch;
import dev.crowfoot.Dialect;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Statement;
import dev.crowfoot.StatementKind;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.internal.sql.SqlCache;
import dev.crowfoot.internal.transaction.Limits;
import dev.crowfoot.internal.transaction.Sql;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Runs lists of DML or DDL for one operation, or adds them to the batch that is open. */
final class Batches {
  private final ConnectionCore core;
  private final TransactionControl control;
  private final Operation<?> operation;
  private final Dialect dialect;

  Batches(ConnectionCore core, Operation<?> operation, Dialect dialect) {
    this.core = core;
    this.control = core.control;
    this.operation = operation;
    this.dialect = dialect;
  }

  CompletableFuture<long[]> run(List<Statement> statements) {
    control.checkUsable();
    List<ParsedSql> ddl = new ArrayList<>();
    List<Sql> dml = new ArrayList<>();
    long bytes = 0;
    for (Statement statement : statements) {
      ParsedSql parsed = SqlCache.parse(statement.sql(), dialect);
      if (parsed.kind() == StatementKind.DDL) {
        ddl.add(parsed);
      } else if (parsed.kind() == StatementKind.DML
          || parsed.kind() == StatementKind.DML_RETURNING) {
        Sql sql = new Sql(parsed, statement, dialect, operation.settings(), Sql.Mode.RUN);
        bytes += sql.size();
        Limits.checkBuffer(bytes, "The statements of one batch");
        dml.add(sql);
      } else {
        throw Errors.invalid(
            "Statement " + (ddl.size() + dml.size() + 1) + " of the batch is neither DML nor DDL.");
      }
    }
    if (!ddl.isEmpty() && !dml.isEmpty()) {
      throw Errors.invalid("A batch cannot mix DML and DDL.");
    }
    if (dml.isEmpty()) {
      return runDdl(ddl);
    }
    control.checkWritable(operation);
    return holdsBackDml() ? holdBack(dml) : sendDml(dml);
  }

  /** Ends the batch that {@code START BATCH} opened, and sends it. */
  CompletableFuture<long[]> runOpenBatch() {
    ExplicitBatch batch = control.takeBatch();
    control.checkUsable();
    if (batch.failure != null) {
      throw batch.failure;
    }
    if (batch.kind == Batch.DDL) {
      // RUN BATCH reports each DDL statement as 1.
      return runDdl(batch.ddl).thenApply(counts -> filled(counts.length, 1));
    }
    return batch.dml.isEmpty()
        ? CompletableFuture.completedFuture(new long[0])
        : sendDml(batch.dml);
  }

  boolean holdsBackDml() {
    return control.batch() != null
        || (control.inTransaction() && operation.settings().get(Settings.AUTO_BATCH_DML));
  }

  CompletableFuture<long[]> holdBack(List<Sql> statements) {
    ExplicitBatch batch = control.batch();
    if (batch == null) {
      control.unit();
      return control.open().batchAutomatically(statements, operation);
    }
    batch.addDml(statements);
    if (control.inTransaction()) {
      control.unit();
    }
    return CompletableFuture.completedFuture(
        filled(statements.size(), operation.settings().get(Settings.BATCH_DML_UPDATE_COUNT)));
  }

  CompletableFuture<?> runOneDdl(ParsedSql statement) {
    String dropped = statement.droppedDatabase();
    if (control.batch() == null && (statement.createsDatabase() || dropped != null)) {
      return control
          .prepareForDdl(operation)
          .thenCompose(
              ignored ->
                  dropped == null
                      ? core.database
                          .admin()
                          .createDatabase(statement.sql(false), dialect, operation.scope())
                      : core.database.admin().dropDatabase(dropped, operation.scope()));
    }
    return Futures.recover(
        runDdl(List.of(statement)),
        error -> {
          throw error instanceof BatchException
                  && error.getCause() instanceof SpannerException cause
              ? cause
              : error;
        });
  }

  private CompletableFuture<long[]> runDdl(List<ParsedSql> statements) {
    if (statements.isEmpty()) {
      return CompletableFuture.completedFuture(new long[0]);
    }
    if (statements.stream()
        .anyMatch(
            statement -> statement.createsDatabase() || statement.droppedDatabase() != null)) {
      throw Errors.invalid("CREATE DATABASE and DROP DATABASE cannot be part of a batch.");
    }
    ExplicitBatch batch = control.batch();
    if (batch != null) {
      batch.addDdl(statements);
      return CompletableFuture.completedFuture(new long[statements.size()]);
    }
    List<String> texts = statements.stream().map(statement -> statement.sql(false)).toList();
    return control
        .prepareForDdl(operation)
        .thenCompose(
            ignored -> {
              control.record(CommitResult.NONE, null);
              core.settings.spendDescriptors();
              core.settings.spendStatementTag();
              return core.database
                  .admin()
                  .updateDdl(texts, dialect, operation.settings(), operation.scope());
            })
        .thenApply(ignored -> new long[texts.size()]);
  }

  private CompletableFuture<long[]> sendDml(List<Sql> statements) {
    return control
        .flushedUnit(operation)
        .thenCompose(unit -> unit.update(statements, true, operation))
        .thenApply(
            counts -> {
              control.record(counts.commit(), null);
              return counts.ofBatch();
            });
  }

  private static long[] filled(int length, long count) {
    long[] counts = new long[length];
    Arrays.fill(counts, count);
    return counts;
  }
}
