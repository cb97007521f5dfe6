package dev.crowfoot.jdbc;

import static dev.crowfoot.testkit.SqlDialect.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.crowfoot.internal.connection.Databases;
import dev.crowfoot.testkit.TestDatabase;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.TimeZone;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test a connection to a database of its own. */
public abstract class JdbcFixture {
  protected TestDatabase db;
  protected Connection connection;
  protected Statement statement;
  private final List<Connection> opened = new ArrayList<>();
  private final TimeZone zone = TimeZone.getDefault();

  @BeforeEach
  final void open(TestDatabase database) throws SQLException {
    db = database;
    connection = connect("");
    statement = connection.createStatement();
  }

  @AfterEach
  final void close() throws SQLException {
    TimeZone.setDefault(zone);
    for (Connection each : opened) {
      each.close();
    }
    Databases.closeIdle();
  }

  protected final Connection connect(String properties) throws SQLException {
    Connection made = DriverManager.getConnection(db.jdbcUrl() + properties);
    opened.add(made);
    return made;
  }

  protected final boolean postgres() {
    return db.dialect() == POSTGRESQL;
  }

  protected final <T> T either(T googleSql, T postgresql) {
    return postgres() ? postgresql : googleSql;
  }

  /** Creates the table pet with rows 1, 2 and 3. */
  protected final void createPets() {
    db.ddl(
        either(
            "CREATE TABLE pet (id INT64 NOT NULL, name STRING(40) DEFAULT ('none'), weight NUMERIC,"
                + " born DATE, seen TIMESTAMP, doc JSON, tags ARRAY<INT64>) PRIMARY KEY (id)",
            "CREATE TABLE pet (id bigint PRIMARY KEY, name varchar(40) DEFAULT 'none',"
                + " weight numeric, born date, seen timestamptz, doc jsonb, tags bigint[])"));
    db.update("INSERT INTO pet (id) VALUES (1), (2), (3)");
  }

  protected final List<String> petIds() {
    return db.rows("SELECT id FROM pet ORDER BY id");
  }

  /** Returns a query's result on its first row. */
  protected final ResultSet first(String sql) throws SQLException {
    return first(connection.createStatement().executeQuery(sql));
  }

  protected static ResultSet first(ResultSet result) throws SQLException {
    assertThat(result.next()).as("a first row").isTrue();
    return result;
  }

  /** Reads a result to its end: for each row, these columns, or else all, between commas. */
  protected static List<String> rows(ResultSet result, String... labels) throws SQLException {
    try (result) {
      List<String> rows = new ArrayList<>();
      while (result.next()) {
        StringJoiner row = new StringJoiner(",");
        for (String label : labels) {
          row.add(result.getString(label));
        }
        for (int i = 1; labels.length == 0 && i <= result.getMetaData().getColumnCount(); i++) {
          row.add(result.getString(i));
        }
        rows.add(row.toString());
      }
      return rows;
    }
  }

  /** Returns the exception that an action must throw, after checking its state. */
  protected static SQLException fails(String state, ThrowingCallable action) {
    SQLException error = catchThrowableOfType(SQLException.class, action);
    assertThat((Throwable) error).as("an exception with state " + state).isNotNull();
    assertThat(error.getSQLState()).as(error.getMessage()).isEqualTo(state);
    return error;
  }

  /** Runs an action on a thread of its own. */
  protected static <T> Future<T> inBackground(Callable<T> action) {
    FutureTask<T> task = new FutureTask<>(action);
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    return task;
  }
}
