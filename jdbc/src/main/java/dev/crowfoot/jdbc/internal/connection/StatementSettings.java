package dev.crowfoot.jdbc.internal.connection;

import dev.crowfoot.Dialect;
import dev.crowfoot.Option;
import dev.crowfoot.Settings;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.internal.sql.SqlCache;
import dev.crowfoot.jdbc.internal.base.JdbcWrapper;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import dev.crowfoot.jdbc.internal.data.ResultOwner;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The limits and hints that a statement holds. */
abstract class StatementSettings extends JdbcWrapper implements ResultOwner {
  final JdbcConnection connection;
  private @Nullable Option<Duration> timeout;
  private long maxRows;
  private int maxFieldSize;
  private int fetchSize;
  private boolean poolable;
  private boolean escapeProcessing = true;
  private boolean closeOnCompletion;

  StatementSettings(JdbcConnection connection, boolean poolable) {
    this.connection = connection;
    this.poolable = poolable;
  }

  final void checkOpen() throws SQLException {
    if (isClosed()) {
      connection.checkOpen();
      throw SqlErrors.closed("statement");
    }
  }

  /** Adds the query timeout, which overrides the connection's statement timeout. */
  final dev.crowfoot.Statement withTimeout(dev.crowfoot.Statement statement) {
    return timeout == null ? statement : statement.with(timeout);
  }

  /** Parses SQL that was handed to this statement, with its JDBC escapes replaced. */
  final ParsedSql parse(String sql) throws SQLException {
    checkOpen();
    SqlErrors.checkNotNull(sql, "SQL");
    try {
      Dialect dialect = connection.dialect();
      return SqlCache.parse(
          escapeProcessing && sql.indexOf('{') >= 0 ? Escapes.replace(sql, dialect) : sql, dialect);
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  @Override
  public final int getQueryTimeout() throws SQLException {
    checkOpen();
    return timeout == null ? 0 : (int) timeout.value().toSeconds();
  }

  @Override
  public final void setQueryTimeout(int seconds) throws SQLException {
    checkOpen();
    SqlErrors.checkNotNegative(seconds, "query timeout");
    timeout = seconds == 0 ? null : Settings.STATEMENT_TIMEOUT.to(Duration.ofSeconds(seconds));
  }

  @Override
  public final int getMaxRows() throws SQLException {
    return (int) Math.min(getLargeMaxRows(), Integer.MAX_VALUE);
  }

  @Override
  public final void setMaxRows(int max) throws SQLException {
    setLargeMaxRows(max);
  }

  @Override
  public final void setFetchDirection(int direction) throws SQLException {
    checkOpen();
    // It is only a hint, so the other two directions are accepted.
    if (direction < ResultSet.FETCH_FORWARD || direction > ResultSet.FETCH_UNKNOWN) {
      throw SqlErrors.invalid("Unknown fetch direction " + direction);
    }
  }

  @Override
  public final void setCursorName(String name) throws SQLException {
    throw SqlErrors.unsupported("A named cursor");
  }

  @Override
  public final String enquoteLiteral(String text) throws SQLException {
    return Quoting.literal(SqlErrors.checkNotNull(text, "text"), connection.dialect());
  }

  @Override
  public final String enquoteNCharLiteral(String text) throws SQLException {
    return enquoteLiteral(text);
  }

  @Override
  public final String enquoteIdentifier(String name, boolean alwaysQuote) throws SQLException {
    if (SqlErrors.checkNotNull(name, "identifier").isEmpty()) {
      throw SqlErrors.invalid("An identifier cannot be empty");
    }
    return !alwaysQuote && isSimpleIdentifier(name)
        ? name
        : Quoting.identifier(name, connection.dialect());
  }

  @Override
  public final boolean isSimpleIdentifier(String name) throws SQLException {
    return ResultOwner.super.isSimpleIdentifier(SqlErrors.checkNotNull(name, "identifier"));
  }

  @Override
  public final long getLargeMaxRows() throws SQLException {
    checkOpen();
    return maxRows;
  }

  @Override
  public final void setLargeMaxRows(long maxRows) throws SQLException {
    checkOpen();
    SqlErrors.checkNotNegative(maxRows, "row limit");
    this.maxRows = maxRows;
  }

  @Override
  public final int getMaxFieldSize() throws SQLException {
    checkOpen();
    return maxFieldSize;
  }

  @Override
  public final void setMaxFieldSize(int maxFieldSize) throws SQLException {
    checkOpen();
    SqlErrors.checkNotNegative(maxFieldSize, "field size");
    this.maxFieldSize = maxFieldSize;
  }

  @Override
  public final int getFetchSize() throws SQLException {
    checkOpen();
    return fetchSize;
  }

  @Override
  public final void setFetchSize(int fetchSize) throws SQLException {
    checkOpen();
    SqlErrors.checkNotNegative(fetchSize, "fetch size");
    this.fetchSize = fetchSize;
  }

  @Override
  public final void setEscapeProcessing(boolean enable) throws SQLException {
    checkOpen();
    escapeProcessing = enable;
  }

  @Override
  public final void setPoolable(boolean poolable) throws SQLException {
    checkOpen();
    this.poolable = poolable;
  }

  @Override
  public final void closeOnCompletion() throws SQLException {
    checkOpen();
    closeOnCompletion = true;
  }

  @Override
  public final boolean isPoolable() throws SQLException {
    checkOpen();
    return poolable;
  }

  @Override
  public final boolean isCloseOnCompletion() throws SQLException {
    checkOpen();
    return closeOnCompletion;
  }

  @Override
  public final int getFetchDirection() throws SQLException {
    checkOpen();
    return ResultSet.FETCH_FORWARD;
  }

  @Override
  public final int getResultSetType() throws SQLException {
    checkOpen();
    return ResultSet.TYPE_FORWARD_ONLY;
  }

  @Override
  public final int getResultSetConcurrency() throws SQLException {
    checkOpen();
    return ResultSet.CONCUR_READ_ONLY;
  }

  @Override
  public final int getResultSetHoldability() throws SQLException {
    checkOpen();
    return ResultSet.CLOSE_CURSORS_AT_COMMIT;
  }

  @Override
  public final Connection getConnection() throws SQLException {
    checkOpen();
    return connection;
  }

  @Override
  public final @Nullable SQLWarning getWarnings() throws SQLException {
    checkOpen();
    return null;
  }

  @Override
  public final void clearWarnings() throws SQLException {
    checkOpen();
  }
}
