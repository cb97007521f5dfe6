package dev.crowfoot.jdbc.internal.connection;

import dev.crowfoot.ConnectionState;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Dialect;
import dev.crowfoot.IsolationLevel;
import dev.crowfoot.Rows;
import dev.crowfoot.Setting;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.connection.BlockingConnection;
import dev.crowfoot.internal.connection.Databases;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.settings.SettingInfo;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import dev.crowfoot.jdbc.internal.data.ResultContext;
import dev.crowfoot.jdbc.internal.metadata.JdbcDatabaseMetaData;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLClientInfoException;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Savepoint;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A JDBC connection. The core's connection holds its settings and its transaction. */
final class JdbcConnection extends ConnectionFactories {
  private static final int MAX_WARNINGS = 100;

  private final BlockingConnection core;
  private final Dialect dialect;
  private final String url;
  private final ResultContext results;
  private final List<String> warnings;
  private @Nullable ClientInfo clientInfo;
  private Map<String, Class<?>> typeMap = Map.of();
  private int savepoints;

  JdbcConnection(BlockingConnection core, Dialect dialect, String url, List<String> warnings) {
    this.core = core;
    this.dialect = dialect;
    this.url = url;
    this.results =
        new ResultContext(
            dialect, core.database().options().database(), core.get(Settings.UNKNOWN_LENGTH));
    this.warnings = new ArrayList<>(warnings);
  }

  BlockingConnection core() {
    return core;
  }

  ResultContext results() {
    return results;
  }

  @Override
  Dialect dialect() {
    return dialect;
  }

  @Override
  protected Object wrapped() {
    return core;
  }

  @Override
  void checkOpen() throws SQLException {
    if (isClosed()) {
      throw SqlErrors.create("08003", closedError());
    }
  }

  private static SpannerException closedError() {
    return Errors.precondition("The connection is closed");
  }

  @Override
  public Statement createStatement() throws SQLException {
    checkOpen();
    return new JdbcStatement(this, false);
  }

  @Override
  PreparedStatement prepare(String sql, GeneratedKeys wanted) throws SQLException {
    return new JdbcPreparedStatement(this, sql, wanted);
  }

  @Override
  public DatabaseMetaData getMetaData() throws SQLException {
    checkOpen();
    return new JdbcDatabaseMetaData(this, core.database(), Connector.withoutSecrets(url), results);
  }

  private <T> T get(Setting<T> setting) throws SQLException {
    checkOpen();
    return core.get(setting);
  }

  private <T> void set(Setting<T> setting, T value) throws SQLException {
    try {
      core.set(setting, value);
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  @Override
  public boolean getAutoCommit() throws SQLException {
    return get(Settings.AUTOCOMMIT);
  }

  @Override
  public void setAutoCommit(boolean autoCommit) throws SQLException {
    if (autoCommit != getAutoCommit()) {
      if (core.state().inTransaction()) {
        commit();
      }
      set(Settings.AUTOCOMMIT, autoCommit);
    }
  }

  @Override
  public boolean isReadOnly() throws SQLException {
    return get(Settings.READ_ONLY);
  }

  @Override
  public void setReadOnly(boolean readOnly) throws SQLException {
    if (readOnly != isReadOnly()) {
      set(Settings.READ_ONLY, readOnly);
    }
  }

  @Override
  public int getTransactionIsolation() throws SQLException {
    return get(Settings.ISOLATION_LEVEL) == IsolationLevel.REPEATABLE_READ
        ? TRANSACTION_REPEATABLE_READ
        : TRANSACTION_SERIALIZABLE;
  }

  @Override
  public void setTransactionIsolation(int level) throws SQLException {
    if (level == getTransactionIsolation() && core.state().inTransaction()) {
      return;
    }
    switch (level) {
      case TRANSACTION_SERIALIZABLE -> set(Settings.ISOLATION_LEVEL, IsolationLevel.SERIALIZABLE);
      case TRANSACTION_REPEATABLE_READ ->
          set(Settings.ISOLATION_LEVEL, IsolationLevel.REPEATABLE_READ);
      case TRANSACTION_READ_COMMITTED, TRANSACTION_READ_UNCOMMITTED ->
          throw SqlErrors.unsupported("An isolation level below REPEATABLE READ");
      default -> throw SqlErrors.invalid("Unknown isolation level " + level);
    }
  }

  @Override
  public void commit() throws SQLException {
    checkOpen();
    try {
      core.commit();
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    } finally {
      closeResultsIfEnded();
    }
  }

  @Override
  public void rollback() throws SQLException {
    checkOpen();
    try {
      core.rollback();
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    } finally {
      closeResultsIfEnded();
    }
  }

  private void closeResultsIfEnded() {
    if (!core.state().inTransaction()) {
      results.endTransaction();
    }
  }

  @Override
  public Savepoint setSavepoint() throws SQLException {
    return mark(new JdbcSavepoint(this, ++savepoints));
  }

  @Override
  public Savepoint setSavepoint(String name) throws SQLException {
    return mark(new JdbcSavepoint(this, SqlErrors.checkNotNull(name, "savepoint's name")));
  }

  private Savepoint mark(Savepoint savepoint) throws SQLException {
    withName(savepoint, core::savepoint);
    return savepoint;
  }

  @Override
  public void rollback(Savepoint savepoint) throws SQLException {
    withName(savepoint, core::rollbackTo);
  }

  @Override
  public void releaseSavepoint(Savepoint savepoint) throws SQLException {
    withName(savepoint, core::release);
  }

  private void withName(Savepoint savepoint, Consumer<String> operation) throws SQLException {
    checkOpen();
    try {
      operation.accept(JdbcSavepoint.nameOn(this, savepoint));
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  @Override
  public String getCatalog() throws SQLException {
    checkOpen();
    return results.catalog();
  }

  @Override
  public void setCatalog(String catalog) throws SQLException {
    checkUnchanged("catalog", catalog, getCatalog());
  }

  @Override
  public String getSchema() throws SQLException {
    checkOpen();
    return results.schema();
  }

  @Override
  public void setSchema(String schema) throws SQLException {
    checkUnchanged("schema", schema, getSchema());
  }

  /** Pools pass null to restore the default. */
  private static void checkUnchanged(String what, @Nullable String wanted, String only)
      throws SQLException {
    if (wanted != null && !wanted.equals(only)) {
      throw SqlErrors.invalid("The " + what + " of this connection can only be '" + only + "'");
    }
  }

  @Override
  public Map<String, Class<?>> getTypeMap() throws SQLException {
    checkOpen();
    return new HashMap<>(typeMap);
  }

  @Override
  public void setTypeMap(Map<String, Class<?>> map) throws SQLException {
    checkOpen();
    typeMap = new HashMap<>(SqlErrors.checkNotNull(map, "type map"));
  }

  @Override
  public synchronized @Nullable SQLWarning getWarnings() throws SQLException {
    checkOpen();
    if (warnings.isEmpty()) {
      return null;
    }
    SQLWarning first = new SQLWarning(warnings.get(0), "01000");
    for (String warning : warnings.subList(1, warnings.size())) {
      first.setNextWarning(new SQLWarning(warning, "01000"));
    }
    return first;
  }

  @Override
  public synchronized void clearWarnings() throws SQLException {
    checkOpen();
    warnings.clear();
  }

  private synchronized ClientInfo clientInfo() throws SQLClientInfoException {
    if (isClosed()) {
      throw ClientInfo.refusal(closedError(), Map.of());
    }
    if (clientInfo == null) {
      clientInfo = new ClientInfo();
    }
    return clientInfo;
  }

  @Override
  public synchronized void setClientInfo(String name, @Nullable String value)
      throws SQLClientInfoException {
    if (!clientInfo().set(name, value) && warnings.size() < MAX_WARNINGS) {
      warnings.add("The client info " + name + " is not known and was ignored.");
    }
  }

  @Override
  public void setClientInfo(@Nullable Properties properties) throws SQLClientInfoException {
    clientInfo().clear();
    if (properties != null) {
      for (String name : properties.stringPropertyNames()) {
        setClientInfo(name, properties.getProperty(name));
      }
    }
  }

  @Override
  public @Nullable String getClientInfo(String name) throws SQLException {
    return clientInfo().get(SqlErrors.checkNotNull(name, "name"));
  }

  @Override
  public Properties getClientInfo() throws SQLException {
    return clientInfo().toProperties();
  }

  @Override
  public int getNetworkTimeout() throws SQLException {
    checkOpen();
    return 0;
  }

  @Override
  public void setNetworkTimeout(Executor executor, int milliseconds) throws SQLException {
    checkOpen();
    SqlErrors.checkNotNegative(milliseconds, "network timeout");
    if (milliseconds > 0) {
      throw SqlErrors.unsupported("A network timeout (use statement_timeout)");
    }
  }

  /** Makes no call: a connection has no socket or session of its own that could go bad. */
  @Override
  public boolean isValid(int seconds) throws SQLException {
    SqlErrors.checkNotNegative(seconds, "timeout");
    if (isClosed() || core.state().status() == ConnectionState.Status.CLOSED) {
      return false;
    }
    return !Boolean.parseBoolean(
            System.getProperty(
                "spanner.jdbc.use_legacy_is_valid_check",
                System.getenv("SPANNER_JDBC_USE_LEGACY_IS_VALID_CHECK")))
        || answersWithin(Duration.ofSeconds(seconds));
  }

  /** Asks on another connection, so as not to start or touch this one's transaction. */
  private boolean answersWithin(Duration timeout) {
    DatabaseOptions options = SettingInfo.startupOnly(core.database().options());
    try (dev.crowfoot.Connection probe = Databases.acquire(options);
        Rows rows =
            probe.query(
                dev.crowfoot.Statement.of("SELECT 1")
                    .with(Settings.STATEMENT_TIMEOUT.to(timeout)))) {
      return rows.next();
    } catch (SpannerException e) {
      return false;
    }
  }

  @Override
  public boolean isClosed() {
    return results.isClosed();
  }

  @Override
  public void close() {
    results.close();
    core.close();
  }

  /** The core closes without waiting, so the executor has nothing to do. */
  @Override
  public void abort(Executor executor) throws SQLException {
    SqlErrors.checkNotNull(executor, "executor");
    results.close();
    core.async().close();
  }
}
