package dev.crowfoot.bench.differential;

import static dev.crowfoot.testkit.SqlDialect.GOOGLE_SQL;

import java.lang.reflect.Method;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Statements, batches, transactions and errors, on the tables of {@link Catalog}. */
final class Behaviour {
  private Behaviour() {}

  private interface Action {
    void run() throws SQLException;
  }

  static void run(Probe probe) throws SQLException {
    probe.db.update(
        "DELETE FROM pet WHERE true", "INSERT INTO pet (id, born) VALUES (1, '2020-01-02')");
    try (Statement statement = probe.connection.createStatement()) {
      statements(probe, statement);
      batches(probe, statement);
      transactions(probe, statement);
      for (String name :
          List.of(
              "AUTOCOMMIT",
              "STATEMENT_TIMEOUT",
              "READONLY",
              "RETRY_ABORTS_INTERNALLY",
              "READ_ONLY_STALENESS",
              "AUTOCOMMIT_DML_MODE",
              "RPC_PRIORITY",
              "STATEMENT_TAG",
              "MAX_PARTITIONS",
              "MAX_COMMIT_DELAY",
              "SAVEPOINT_SUPPORT",
              "OPTIMIZER_VERSION")) {
        boolean plain =
            probe.db.dialect() == GOOGLE_SQL || name.matches("AUTOCOMMIT|STATEMENT_TIMEOUT");
        probe.note(
            "show " + name,
            () -> statement.executeQuery("SHOW VARIABLE " + (plain ? "" : "SPANNER.") + name));
      }
    }
    prepared(probe);
    probe.note(
        "rows at the end", () -> probe.db.rows("SELECT id, name FROM pet ORDER BY id").toString());
  }

  private static String insert(int id) {
    return "INSERT INTO pet (id, name) VALUES (" + id + ", 'n" + id + "')";
  }

  private static void attempt(Probe probe, String name, Action action) {
    probe.note(
        name,
        () -> {
          action.run();
          return "done";
        });
  }

  private static void statements(Probe probe, Statement statement) {
    Map<String, String> kinds = new LinkedHashMap<>();
    kinds.put("query", "SELECT id, born FROM pet WHERE id = 1");
    kinds.put("DML", "UPDATE pet SET note = 'x' WHERE id = 1");
    kinds.put(
        "DML with rows",
        "UPDATE pet SET note = 'x' WHERE id = 1 "
            + probe.db.dialect().pick("THEN RETURN id", "RETURNING id"));
    kinds.put("DDL", "DROP INDEX IF EXISTS ghost");
    kinds.put("SET", "SET AUTOCOMMIT = true");
    kinds.put("duplicate key", insert(1));
    kinds.put("missing table", "SELECT 1 FROM ghost");
    kinds.forEach(
        (kind, sql) -> {
          probe.note("executeQuery of " + kind, () -> statement.executeQuery(sql));
          probe.note("executeUpdate of " + kind, () -> statement.executeUpdate(sql));
          probe.note(
              "execute of " + kind,
              () ->
                  new Object[] {
                    statement.execute(sql),
                    statement.getUpdateCount(),
                    statement.getMoreResults(),
                    statement.getUpdateCount()
                  });
        });
    probe.note(
        "keys by flag",
        () ->
            new Object[] {
              statement.executeUpdate(insert(2), Statement.RETURN_GENERATED_KEYS),
              statement.getGeneratedKeys()
            });
    probe.note(
        "keys by name",
        () ->
            new Object[] {
              statement.execute(insert(3), new String[] {"tame"}), statement.getGeneratedKeys()
            });
    probe.note(
        "keys by position",
        () ->
            new Object[] {
              statement.executeUpdate(insert(4), new int[] {1}), statement.getGeneratedKeys()
            });
    probe.note(
        "setMaxRows",
        () -> {
          try (Statement limited = probe.connection.createStatement()) {
            limited.setMaxRows(1);
            return new Object[] {
              limited.getMaxRows(), limited.executeQuery("SELECT id FROM pet ORDER BY id").next()
            };
          }
        });
    // Hibernate's SpannerDialect writes this, and older emulators cannot read it.
    attempt(
        probe,
        "primary key among the columns",
        () -> {
          statement.execute(
              "create table h (id "
                  + probe.db.dialect().pick("int64", "bigint")
                  + " not null, primary key (id))");
          statement.execute("drop table h");
        });
  }

  private static void batches(Probe probe, Statement statement) {
    Map<String, List<String>> batches = new LinkedHashMap<>();
    batches.put("nothing", List.of());
    batches.put("DML", List.of(insert(5), "DELETE FROM pet WHERE id = 99"));
    batches.put("failing DML", List.of(insert(6), insert(1), insert(7)));
    batches.put("DDL", List.of("CREATE INDEX one ON pet (d)", "DROP INDEX one"));
    batches.put("a mixture", List.of(insert(8), "DROP INDEX one"));
    batches.forEach(
        (name, batch) ->
            probe.note(
                "batch of " + name,
                () -> {
                  try {
                    for (String sql : batch) {
                      statement.addBatch(sql);
                    }
                    return statement.executeLargeBatch();
                  } catch (BatchUpdateException e) {
                    return new Object[] {e.getErrorCode(), e.getLargeUpdateCounts()};
                  } finally {
                    statement.clearBatch();
                  }
                }));
  }

  private static void transactions(Probe probe, Statement statement) throws SQLException {
    Connection connection = probe.connection;
    attempt(probe, "commit in autocommit", connection::commit);
    attempt(probe, "rollback in autocommit", connection::rollback);
    attempt(probe, "savepoint in autocommit", connection::setSavepoint);
    attempt(
        probe,
        "read committed",
        () -> connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED));
    attempt(probe, "other schema", () -> connection.setSchema("other"));
    probe.note(
        "defaults",
        () ->
            new Object[] {
              connection.getCatalog(),
              connection.getSchema(),
              connection.getTransactionIsolation(),
              connection.getHoldability(),
              connection.isReadOnly(),
              connection.isValid(0),
              connection.nativeSQL("SELECT ?, '?'")
            });

    connection.setAutoCommit(false);
    attempt(probe, "empty commit", connection::commit);
    statement.execute(insert(10));
    attempt(probe, "DDL in a transaction", () -> statement.execute("DROP INDEX IF EXISTS ghost"));
    attempt(probe, "read-only in a transaction", () -> connection.setReadOnly(true));
    connection.rollback(connection.setSavepoint());
    attempt(probe, "work after a savepoint", () -> statement.execute(insert(11)));
    connection.rollback();

    statement.execute(insert(12));
    ResultSet open = statement.executeQuery("SELECT id FROM pet");
    open.next();
    connection.setAutoCommit(true);
    probe.note("next after commit", open::next);

    connection.setReadOnly(true);
    attempt(probe, "write when read-only", () -> statement.execute(insert(13)));
    connection.setReadOnly(false);
  }

  private static void prepared(Probe probe) throws SQLException {
    try (PreparedStatement query =
        probe.connection.prepareStatement(
            "SELECT id, born FROM pet WHERE name = ? OR born = ? OR id = ?")) {
      ParameterMetaData parameters = query.getParameterMetaData();
      for (Method method : ParameterMetaData.class.getDeclaredMethods()) {
        for (int i = 1; i <= 3 && method.getParameterCount() == 1; i++) {
          int index = i;
          probe.note(
              "parameter." + method.getName() + " " + i, () -> method.invoke(parameters, index));
        }
      }
      probe.note("described column", () -> query.getMetaData().getColumnTypeName(2));
      probe.note("no parameter set", query::executeQuery);
      query.setInt(3, 1);
      probe.note("skipped parameters", query::executeQuery);
      attempt(probe, "parameter past the last", () -> query.setInt(4, 1));
    }
  }
}
