package dev.crowfoot.reliability;

import dev.crowfoot.CommitUnknownException;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** The JDBC driver. It tells an unknown outcome by its SQLState, as an application would. */
final class JdbcClient implements Client {
  private interface Action<T> {
    T run() throws SQLException;
  }

  private interface Step {
    void run() throws SQLException;
  }

  private final Connection connection;
  private volatile Statement latest;
  private Savepoint savepoint;

  JdbcClient(String url) {
    this.connection = call(() -> DriverManager.getConnection(url));
  }

  @Override
  public Cursor query(Sql sql) {
    PreparedStatement statement = call(() -> prepare(sql));
    ResultSet rows = call(statement::executeQuery);
    return new Cursor() {
      @Override
      public List<String> next() {
        return call(() -> rows.next() ? text(rows) : null);
      }

      @Override
      public void close() {
        run(statement::close);
      }
    };
  }

  @Override
  public long update(Sql sql) {
    return call(
        () -> {
          try (PreparedStatement statement = prepare(sql)) {
            return statement.executeLargeUpdate();
          }
        });
  }

  @Override
  public long[] batch(List<Sql> statements) {
    return call(
        () -> {
          try (Statement batch = connection.createStatement()) {
            latest = batch;
            for (Sql sql : statements) {
              batch.addBatch(sql.inline());
            }
            return batch.executeLargeBatch();
          }
        });
  }

  @Override
  public void write(List<Put> puts) {
    call(() -> connection.unwrap(dev.crowfoot.Connection.class)).write(Put.mutations(puts));
  }

  @Override
  public void begin(boolean readOnly) {
    run(() -> connection.setAutoCommit(false));
    run(() -> connection.setReadOnly(readOnly));
  }

  @Override
  public void commit() {
    run(connection::commit);
  }

  @Override
  public void rollback() {
    if (!call(connection::isClosed) && !call(connection::getAutoCommit)) {
      run(connection::rollback);
    }
  }

  @Override
  public void savepoint() {
    savepoint = call(connection::setSavepoint);
  }

  @Override
  public void rollbackToSavepoint() {
    run(() -> connection.rollback(savepoint));
  }

  @Override
  public void cancel() {
    Statement statement = latest;
    try {
      if (statement != null) {
        statement.cancel();
      }
    } catch (SQLException e) {
      if (!call(statement::isClosed)) {
        throw new AssertionError("An open statement refused to be cancelled.", e);
      }
    }
  }

  @Override
  public void close() {
    run(connection::close);
  }

  private PreparedStatement prepare(Sql sql) throws SQLException {
    PreparedStatement statement = connection.prepareStatement(sql.text());
    for (int i = 0; i < sql.values().size(); i++) {
      statement.setLong(i + 1, sql.values().get(i));
    }
    latest = statement;
    return statement;
  }

  private static List<String> text(ResultSet rows) throws SQLException {
    List<String> cells = new ArrayList<>();
    for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
      cells.add(rows.getString(column));
    }
    return cells;
  }

  private static void run(Step step) {
    call(
        () -> {
          step.run();
          return true;
        });
  }

  private static <T> T call(Action<T> action) {
    try {
      return action.run();
    } catch (SQLException e) {
      SpannerException error =
          new SpannerException(ErrorCode.of(e.getErrorCode()), e.getMessage(), e);
      throw "08007".equals(e.getSQLState()) ? new CommitUnknownException(error) : error;
    } catch (RuntimeException e) {
      throw new AssertionError("An unchecked exception left JDBC: " + e, e);
    }
  }
}
