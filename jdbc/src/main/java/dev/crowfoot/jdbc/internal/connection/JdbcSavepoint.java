package dev.crowfoot.jdbc.internal.connection;

import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import org.jspecify.annotations.Nullable;

/** Names one of the core's savepoints. It has either an id or the caller's own name. */
final class JdbcSavepoint implements Savepoint {
  private static final int NO_ID = -1;

  private final Connection connection;
  private final int id;
  private final String name;

  JdbcSavepoint(Connection connection, int id) {
    this.connection = connection;
    this.id = id;
    this.name = "jdbc_savepoint_" + id;
  }

  JdbcSavepoint(Connection connection, String name) {
    this.connection = connection;
    this.id = NO_ID;
    this.name = name;
  }

  /** Returns the core's name for a savepoint, which must be one of {@code connection}'s own. */
  static String nameOn(Connection connection, @Nullable Savepoint savepoint) throws SQLException {
    if (savepoint instanceof JdbcSavepoint ours && ours.connection.equals(connection)) {
      return ours.name;
    }
    throw SqlErrors.create("3B001", Errors.invalid("The savepoint is not of this connection"));
  }

  @Override
  public int getSavepointId() throws SQLException {
    if (id == NO_ID) {
      throw SqlErrors.create("3B000", Errors.precondition("A named savepoint has no id"));
    }
    return id;
  }

  @Override
  public String getSavepointName() throws SQLException {
    if (id != NO_ID) {
      throw SqlErrors.create("3B000", Errors.precondition("The savepoint has no name"));
    }
    return name;
  }
}
