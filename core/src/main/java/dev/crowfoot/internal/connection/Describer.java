package dev.crowfoot.internal.connection;

import dev.crowfoot.Column;
import dev.crowfoot.Description;
import dev.crowfoot.Dialect;
import dev.crowfoot.Statement;
import dev.crowfoot.StatementKind;
import dev.crowfoot.Type;
import dev.crowfoot.internal.result.ResultStream;
import dev.crowfoot.internal.sql.ClientStatement;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.internal.sql.PlanRows;
import dev.crowfoot.internal.sql.SqlCache;
import dev.crowfoot.internal.transaction.Delivery;
import dev.crowfoot.internal.transaction.Outcome;
import dev.crowfoot.internal.transaction.Sql;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Finds a statement's parameter and column types without running it. */
final class Describer {
  private Describer() {}

  static CompletableFuture<Description> describe(
      ConnectionCore core, Operation<?> operation, Statement statement) {
    core.configure(operation, statement.options());
    return core.withDialect(
        operation,
        dialect -> {
          ParsedSql parsed = SqlCache.parse(statement.sql(), dialect);
          List<Column> ownColumns = ownColumns(parsed.client());
          ParsedSql sent = sentToServer(parsed);
          if (sent == null) {
            List<Column> parameters =
                parsed.parameterNames().stream()
                    .map(name -> new Column(name, Type.STRING))
                    .toList();
            return CompletableFuture.completedFuture(
                new Description(parsed.kind(), parameters, ownColumns));
          }
          // Without its values, since the server reports only the parameters that it had to infer.
          return plan(core, operation, sent, Statement.of(statement.sql()), dialect)
              .thenApply(
                  plan ->
                      new Description(
                          parsed.kind(),
                          inOrder(sent, plan.parameters()),
                          ownColumns.isEmpty() ? plan.type().columns() : ownColumns));
        });
  }

  static CompletableFuture<ResultStream> plan(
      ConnectionCore core,
      Operation<?> operation,
      ParsedSql parsed,
      Statement values,
      Dialect dialect) {
    core.control.checkUsable();
    Sql sql = new Sql(parsed, values, dialect, operation.settings(), Sql.Mode.PLAN);
    return core.control
        .planner()
        .fetch(sql, Delivery.DISCARD, operation)
        .thenApply(Outcome::stream);
  }

  private static @Nullable ParsedSql sentToServer(ParsedSql parsed) {
    ClientStatement client = parsed.client();
    if (client instanceof ClientStatement.Partition partition) {
      return partition.query();
    }
    if (client instanceof ClientStatement.RunPartitionedQuery run) {
      return run.query();
    }
    if (client instanceof ClientStatement.Explain explain) {
      return explain.statement();
    }
    return client != null || parsed.kind() == StatementKind.DDL ? null : parsed;
  }

  private static List<Column> ownColumns(@Nullable ClientStatement client) {
    if (client instanceof ClientStatement.Show show) {
      return List.of(show.column());
    }
    if (client instanceof ClientStatement.ShowState show) {
      return show.columns();
    }
    if (client instanceof ClientStatement.Explain explain) {
      return PlanRows.columns(explain.analyze());
    }
    if (client instanceof ClientStatement.Partition) {
      return ClientStatements.PARTITION_COLUMNS;
    }
    return client instanceof ClientStatement.RunBatch ? ClientStatements.BATCH_COLUMNS : List.of();
  }

  private static List<Column> inOrder(ParsedSql parsed, List<Column> inferred) {
    Map<String, Type> types = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    inferred.forEach(parameter -> types.put(parameter.name(), parameter.type()));
    return parsed.parameterNames().stream()
        .map(name -> new Column(name, types.getOrDefault(name, Type.UNKNOWN)))
        .toList();
  }
}
