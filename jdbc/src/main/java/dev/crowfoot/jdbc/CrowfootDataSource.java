package dev.crowfoot.jdbc;

import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import dev.crowfoot.jdbc.internal.connection.Connector;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Properties;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * A data source with the bean properties of Google's. It needs no pool around it: a connection is a
 * few objects, and connections to one database share channels and sessions. A property in the URL
 * wins over one that is set here.
 */
public final class CrowfootDataSource implements DataSource {
  private final Properties properties = new Properties();
  private volatile String url = "";
  private volatile int loginTimeout;
  private volatile @Nullable PrintWriter logWriter;

  /** Creates a data source that still needs {@link #setUrl}. */
  public CrowfootDataSource() {}

  /** Creates a data source for any URL that {@link CrowfootDriver} takes. */
  public CrowfootDataSource(String url) {
    this.url = url;
  }

  @Override
  public Connection getConnection() throws SQLException {
    String target = url;
    if (target == null || !Connector.accepts(target)) {
      throw SqlErrors.create(
          "08004",
          Errors.invalid(
              "The data source needs a URL that starts with jdbc:cloudspanner:, jdbc:spanner: or"
                  + " jdbc:crowfoot:"));
    }
    return Connector.connect(target, properties, loginTimeout);
  }

  /** Ignores both arguments: Spanner has no passwords. */
  @Override
  public Connection getConnection(@Nullable String user, @Nullable String password)
      throws SQLException {
    return getConnection();
  }

  /** Returns the URL as it was set. */
  public String getUrl() {
    return url;
  }

  /** Sets the URL. */
  public void setUrl(String url) {
    this.url = url;
  }

  /** Returns the path of the credentials file, if one was set. */
  public @Nullable String getCredentials() {
    return properties.getProperty("credentials");
  }

  /** Sets the path of a credentials file. */
  public void setCredentials(@Nullable String path) {
    setProperty("credentials", path);
  }

  /** Returns whether connections start in autocommit, if that was set. */
  public @Nullable Boolean getAutocommit() {
    return flag("autocommit");
  }

  /** Sets whether connections start in autocommit. */
  public void setAutocommit(@Nullable Boolean value) {
    setProperty("autocommit", value);
  }

  /** Returns whether connections start read-only, if that was set. */
  public @Nullable Boolean getReadonly() {
    return flag("readonly");
  }

  /** Sets whether connections start read-only. */
  public void setReadonly(@Nullable Boolean value) {
    setProperty("readonly", value);
  }

  /** Returns whether an aborted transaction is replayed, if that was set. */
  public @Nullable Boolean getRetryAbortsInternally() {
    return flag("retryAbortsInternally");
  }

  /** Sets whether an aborted transaction is replayed. */
  public void setRetryAbortsInternally(@Nullable Boolean value) {
    setProperty("retryAbortsInternally", value);
  }

  /** Sets any property that a URL can have, or {@code openTelemetry}. Null clears it. */
  public void setProperty(String name, @Nullable Object value) {
    if (value == null) {
      properties.remove(name);
    } else {
      properties.put(name, value);
    }
  }

  private @Nullable Boolean flag(String name) {
    Object value = properties.get(name);
    return value == null ? null : Boolean.valueOf(value.toString());
  }

  @Override
  public int getLoginTimeout() {
    return loginTimeout;
  }

  @Override
  public void setLoginTimeout(int seconds) throws SQLException {
    SqlErrors.checkNotNegative(seconds, "login timeout");
    loginTimeout = seconds;
  }

  @Override
  public @Nullable PrintWriter getLogWriter() {
    return logWriter;
  }

  /** Keeps the writer but does not use it: the driver logs through {@link System.Logger}. */
  @Override
  public void setLogWriter(@Nullable PrintWriter writer) {
    logWriter = writer;
  }

  @Override
  public Logger getParentLogger() {
    return Logger.getLogger("dev.crowfoot");
  }

  @Override
  public boolean isWrapperFor(@Nullable Class<?> type) {
    return type != null && type.isInstance(this);
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    if (!isWrapperFor(type)) {
      throw SqlErrors.invalid("This object does not wrap " + type);
    }
    return type.cast(this);
  }
}
