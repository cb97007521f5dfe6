package dev.crowfoot.jdbc.internal.connection;

import dev.crowfoot.Result;
import dev.crowfoot.Rows;
import dev.crowfoot.StatementKind;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import dev.crowfoot.jdbc.internal.data.JdbcResultSet;
import dev.crowfoot.jdbc.internal.data.Numbers;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs SQL on the core's connection and holds the outcome. */
class JdbcStatement extends StatementSettings {
  private static final long NO_COUNT = -1;

  private volatile @Nullable JdbcResultSet current;
  private @Nullable JdbcResultSet keys;
  private @Nullable JdbcResultSet kept;
  private @Nullable Batch batch;
  private long updateCount = NO_COUNT;
  private volatile boolean closed;

  /** Guarded by this, so that a cancel cannot hit the statement that runs next. */
  private @Nullable Thread caller;

  JdbcStatement(JdbcConnection connection, boolean poolable) {
    super(connection, poolable);
  }

  private synchronized void setRunning(boolean running) {
    caller = running ? Thread.currentThread() : null;
  }

  private dev.crowfoot.Connection start() {
    discardResults();
    setRunning(true);
    return connection.core();
  }

  final ResultSet query(ParsedSql sql, dev.crowfoot.Statement statement) throws SQLException {
    try {
      return open(start().query(withTimeout(statement)), sql);
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    } finally {
      setRunning(false);
    }
  }

  final long update(ParsedSql sql, dev.crowfoot.Statement statement, GeneratedKeys wanted)
      throws SQLException {
    try {
      if (wanted.applyTo(sql)) {
        Result<Rows> result = start().execute(withTimeout(statement));
        keys = wanted.collect(result.rows().orElseThrow(), connection.results(), this);
        updateCount = result.updateCount().orElse(0);
      } else {
        updateCount = start().update(withTimeout(statement));
      }
      return updateCount;
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    } finally {
      setRunning(false);
    }
  }

  final boolean run(ParsedSql sql, dev.crowfoot.Statement statement, GeneratedKeys wanted)
      throws SQLException {
    if (sql.kind() == StatementKind.DML) {
      update(sql, statement, wanted);
      return false;
    }
    try {
      Result<Rows> result = start().execute(withTimeout(statement));
      if (result.rows().isPresent()) {
        open(result.rows().get(), sql);
        return true;
      }
      updateCount = result.updateCount().orElse(0);
      return false;
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    } finally {
      setRunning(false);
    }
  }

  private JdbcResultSet open(Rows rows, ParsedSql sql) throws SQLException {
    try {
      boolean inTransaction = sql.kind() != StatementKind.CLIENT && !connection.getAutoCommit();
      JdbcResultSet result = new JdbcResultSet(rows, connection.results(), this, inTransaction);
      current = result;
      // Another thread may have closed the statement while it ran.
      checkOpen();
      return result;
    } catch (SQLException e) {
      rows.close();
      throw e;
    }
  }

  /** Parses the SQL given to one of the methods of a plain statement. */
  ParsedSql accept(String sql) throws SQLException {
    return parse(sql);
  }

  @Override
  public final ResultSet executeQuery(String sql) throws SQLException {
    ParsedSql parsed = accept(sql);
    return query(parsed, dev.crowfoot.Statement.ofList(parsed.text(), List.of()));
  }

  private long updateText(String sql, GeneratedKeys wanted) throws SQLException {
    ParsedSql parsed = accept(sql);
    return update(parsed, unbound(parsed, wanted), wanted);
  }

  private boolean runText(String sql, GeneratedKeys wanted) throws SQLException {
    ParsedSql parsed = accept(sql);
    return run(parsed, unbound(parsed, wanted), wanted);
  }

  private dev.crowfoot.Statement unbound(ParsedSql sql, GeneratedKeys wanted) {
    return dev.crowfoot.Statement.ofList(wanted.sql(sql, connection.dialect()), List.of());
  }

  @Override
  public final boolean execute(String sql) throws SQLException {
    return runText(sql, GeneratedKeys.NONE);
  }

  @Override
  public final boolean execute(String sql, int flag) throws SQLException {
    return runText(sql, GeneratedKeys.of(flag));
  }

  @Override
  public final boolean execute(String sql, int[] columns) throws SQLException {
    return runText(sql, GeneratedKeys.of(columns));
  }

  @Override
  public final boolean execute(String sql, String[] columns) throws SQLException {
    return runText(sql, GeneratedKeys.of(columns));
  }

  @Override
  public final int executeUpdate(String sql) throws SQLException {
    return Numbers.asInt(updateText(sql, GeneratedKeys.NONE));
  }

  @Override
  public final int executeUpdate(String sql, int flag) throws SQLException {
    return Numbers.asInt(updateText(sql, GeneratedKeys.of(flag)));
  }

  @Override
  public final int executeUpdate(String sql, int[] columns) throws SQLException {
    return Numbers.asInt(updateText(sql, GeneratedKeys.of(columns)));
  }

  @Override
  public final int executeUpdate(String sql, String[] columns) throws SQLException {
    return Numbers.asInt(updateText(sql, GeneratedKeys.of(columns)));
  }

  @Override
  public final long executeLargeUpdate(String sql) throws SQLException {
    return updateText(sql, GeneratedKeys.NONE);
  }

  @Override
  public final long executeLargeUpdate(String sql, int flag) throws SQLException {
    return updateText(sql, GeneratedKeys.of(flag));
  }

  @Override
  public final long executeLargeUpdate(String sql, int[] columns) throws SQLException {
    return updateText(sql, GeneratedKeys.of(columns));
  }

  @Override
  public final long executeLargeUpdate(String sql, String[] columns) throws SQLException {
    return updateText(sql, GeneratedKeys.of(columns));
  }

  @Override
  public final void addBatch(String sql) throws SQLException {
    ParsedSql parsed = accept(sql);
    addToBatch(parsed, unbound(parsed, GeneratedKeys.NONE));
  }

  final void addToBatch(ParsedSql sql, dev.crowfoot.Statement statement) throws SQLException {
    if (batch == null) {
      batch = new Batch(sql, statement);
    } else {
      batch.add(sql, statement);
    }
  }

  @Override
  public final void clearBatch() throws SQLException {
    checkOpen();
    batch = null;
  }

  @Override
  public final int[] executeBatch() throws SQLException {
    long[] large = executeLargeBatch();
    int[] counts = new int[large.length];
    for (int i = 0; i < counts.length; i++) {
      counts[i] = Numbers.asInt(large[i]);
    }
    return counts;
  }

  @Override
  public final long[] executeLargeBatch() throws SQLException {
    checkOpen();
    Batch pending = batch;
    batch = null;
    try {
      dev.crowfoot.Connection core = start();
      return pending == null ? new long[0] : pending.run(core, withTimeout(pending.first()));
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    } finally {
      setRunning(false);
    }
  }

  @Override
  public final @Nullable ResultSet getResultSet() throws SQLException {
    checkOpen();
    return current;
  }

  @Override
  public final int getUpdateCount() throws SQLException {
    return Numbers.asInt(getLargeUpdateCount());
  }

  @Override
  public final long getLargeUpdateCount() throws SQLException {
    checkOpen();
    return updateCount;
  }

  @Override
  public final ResultSet getGeneratedKeys() throws SQLException {
    checkOpen();
    if (keys == null) {
      keys = GeneratedKeys.empty(connection.results(), this);
    }
    return keys;
  }

  @Override
  public final boolean getMoreResults() throws SQLException {
    return getMoreResults(CLOSE_CURRENT_RESULT);
  }

  @Override
  public final boolean getMoreResults(int mode) throws SQLException {
    checkOpen();
    if (mode < CLOSE_CURRENT_RESULT || mode > CLOSE_ALL_RESULTS) {
      throw SqlErrors.invalid("Unknown mode " + mode + " for getMoreResults");
    }
    JdbcResultSet result = current;
    if (result != null && mode == KEEP_CURRENT_RESULT) {
      kept = result;
    } else {
      discard(result);
    }
    if (mode == CLOSE_ALL_RESULTS) {
      discard(kept);
    }
    current = null;
    updateCount = NO_COUNT;
    return false;
  }

  private void discardResults() {
    discard(current);
    discard(kept);
    discard(keys);
    current = null;
    kept = null;
    keys = null;
    updateCount = NO_COUNT;
  }

  private static void discard(@Nullable JdbcResultSet result) {
    if (result != null) {
      result.discard();
    }
  }

  private static boolean isOpen(@Nullable JdbcResultSet result) {
    return result != null && !result.isClosed();
  }

  @Override
  public final void resultClosed() throws SQLException {
    if (!isClosed()
        && isCloseOnCompletion()
        && !isOpen(current)
        && !isOpen(kept)
        && !isOpen(keys)) {
      close();
    }
  }

  @Override
  public final void cancel() throws SQLException {
    checkOpen();
    JdbcResultSet result = current;
    if (!cancelIfRunning() && result != null) {
      result.cancel();
    }
  }

  private synchronized boolean cancelIfRunning() {
    if (caller == null) {
      return false;
    }
    connection.core().cancelCallOf(caller);
    return true;
  }

  @Override
  public final boolean isClosed() {
    return closed || connection.isClosed();
  }

  @Override
  public final void close() {
    closed = true;
    batch = null;
    discardResults();
  }
}
