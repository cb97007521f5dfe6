package dev.crowfoot.internal.connection;

import dev.crowfoot.Column;
import dev.crowfoot.CommitResult;
import dev.crowfoot.ConnectionState;
import dev.crowfoot.ConnectionState.Batch;
import dev.crowfoot.Dialect;
import dev.crowfoot.Setting;
import dev.crowfoot.StatementKind;
import dev.crowfoot.Type;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.result.ResultStream;
import dev.crowfoot.internal.settings.SettingInfo;
import dev.crowfoot.internal.sql.ClientStatement;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.internal.sql.PlanRows;
import dev.crowfoot.internal.transaction.Delivery;
import dev.crowfoot.internal.transaction.Outcome;
import dev.crowfoot.internal.transaction.Sql;
import dev.crowfoot.internal.value.BoundSql;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Runs one of the statements that the driver handles itself. */
final class ClientStatements {
  static final List<Column> BATCH_COLUMNS =
      List.of(new Column("UPDATE_COUNTS", Type.array(Type.INT64)));
  static final List<Column> PARTITION_COLUMNS = List.of(new Column("PARTITION", Type.STRING));

  private final ConnectionCore core;
  private final TransactionControl control;
  private final StatementOperation operation;
  private final Dialect dialect;

  ClientStatements(ConnectionCore core, StatementOperation operation, Dialect dialect) {
    this.core = core;
    this.control = core.control;
    this.operation = operation;
    this.dialect = dialect;
  }

  CompletableFuture<Reply> run(ClientStatement statement) {
    // These come before the gate: they end what has failed, or only look at it.
    if (statement instanceof ClientStatement.Commit) {
      return control
          .commit(operation)
          .thenApply(commit -> new Reply(StatementKind.CLIENT, null, -1, commit, null));
    } else if (statement instanceof ClientStatement.Rollback) {
      return control.rollback(operation).thenApply(ignored -> Reply.CLIENT);
    } else if (statement instanceof ClientStatement.AbortBatch) {
      control.takeBatch();
      return CompletableFuture.completedFuture(Reply.CLIENT);
    } else if (statement instanceof ClientStatement.RunBatch) {
      return runBatch();
    } else if (statement instanceof ClientStatement.Show show) {
      return CompletableFuture.completedFuture(
          rows(
              List.of(show.column()), List.of(Collections.singletonList(valueOf(show.setting())))));
    } else if (statement instanceof ClientStatement.ShowState show) {
      return CompletableFuture.completedFuture(rows(show.columns(), List.of(stateRow(show))));
    }
    control.checkUsable();
    PartitionedQueries partitioned = new PartitionedQueries(core, operation);
    if (statement instanceof ClientStatement.Explain explain) {
      return plan(explain)
          .thenApply(
              plan ->
                  rows(
                      PlanRows.columns(explain.analyze()),
                      PlanRows.rows(plan.stats(), explain.analyze())));
    } else if (statement instanceof ClientStatement.Partition partition) {
      return partitioned
          .tokens(partitioned.bind(partition.query(), operation.statement, dialect))
          .thenApply(tokens -> rows(PARTITION_COLUMNS, tokens.stream().map(List::of).toList()));
    } else if (statement instanceof ClientStatement.RunPartition run) {
      return partitioned.readOne(token(run));
    } else if (statement instanceof ClientStatement.RunPartitionedQuery run) {
      return partitioned.readAll(partitioned.bind(run.query(), operation.statement, dialect));
    }
    return change(statement).thenApply(ignored -> Reply.CLIENT);
  }

  private CompletableFuture<Void> change(ClientStatement statement) {
    if (statement instanceof ClientStatement.Savepoint savepoint) {
      return control.savepoint(savepoint.name(), dialect, operation);
    } else if (statement instanceof ClientStatement.RollbackTo rollback) {
      return control.rollbackTo(rollback.name());
    } else if (statement instanceof ClientStatement.StartBatch start) {
      return control.startBatch(start.ddl() ? Batch.DDL : Batch.DML, operation);
    } else if (statement instanceof ClientStatement.Release release) {
      control.release(release.name());
    } else if (statement instanceof ClientStatement.Begin begin) {
      control.begin(begin.options());
    } else if (statement instanceof ClientStatement.Set set) {
      control.set(set.options(), set.local());
    } else if (statement instanceof ClientStatement.SetTransaction set) {
      control.setTransaction(set.options());
    } else if (statement instanceof ClientStatement.Reset reset) {
      control.set(List.of(core.settings.atStartup(reset.setting())), reset.local());
    } else if (statement instanceof ClientStatement.ResetAll) {
      control.set(core.settings.changesToStartup(), false);
    } else {
      throw new IllegalStateException("No handler for " + statement.getClass().getSimpleName());
    }
    return Futures.done();
  }

  private CompletableFuture<Reply> runBatch() {
    return new Batches(core, operation, dialect)
        .runOpenBatch()
        .thenApply(
            counts ->
                Reply.ofRows(
                    BATCH_COLUMNS,
                    List.of(List.of(Arrays.stream(counts).boxed().toList())),
                    counts.length == 0 ? CommitResult.NONE : control.state().lastCommit(),
                    core.context()));
  }

  private CompletableFuture<ResultStream> plan(ClientStatement.Explain explain) {
    ParsedSql inner = explain.statement();
    if (inner.kind() == StatementKind.DDL || inner.kind() == StatementKind.CLIENT) {
      throw Errors.invalid("Only a query or DML can be explained.");
    }
    if (!explain.analyze()) {
      return Describer.plan(core, operation, inner, operation.statement, dialect);
    }
    Sql sql = new Sql(inner, operation.statement, dialect, operation.settings(), Sql.Mode.PROFILE);
    if (sql.isDml()) {
      control.checkWritable(operation);
    }
    return core.statements.fetch(operation, sql, Delivery.DISCARD).thenApply(Outcome::stream);
  }

  private String token(ClientStatement.RunPartition run) {
    String token = run.token() == null ? BoundSql.onlyString(operation.statement) : run.token();
    if (token == null) {
      throw Errors.invalid("RUN PARTITION needs a token, as a literal or as its only parameter.");
    }
    return token;
  }

  private <T> @Nullable Object valueOf(Setting<T> setting) {
    return SettingInfo.showValue(setting, core.settings.get(setting), dialect);
  }

  private List<?> stateRow(ClientStatement.ShowState show) {
    ConnectionState state = control.state();
    CommitResult commit = state.lastCommit();
    Instant committed = commit.timestamp().orElse(null);
    return switch (show.kind()) {
      case READ_TIMESTAMP -> Collections.singletonList(state.readTimestamp().orElse(null));
      case COMMIT_TIMESTAMP -> Collections.singletonList(committed);
      case COMMIT_RESPONSE ->
          Arrays.asList(
              committed,
              commit.mutationCount().isPresent() ? commit.mutationCount().getAsLong() : null);
      case DATABASE_DIALECT -> List.of(dialect.name());
    };
  }

  private Reply rows(List<Column> columns, List<? extends List<?>> rows) {
    return Reply.ofRows(columns, rows, CommitResult.NONE, core.context());
  }
}
