package dev.crowfoot.jdbc;

import dev.crowfoot.jdbc.internal.base.DriverVersion;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import dev.crowfoot.jdbc.internal.connection.Connector;
import dev.crowfoot.jdbc.internal.connection.PropertyInfos;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.util.Properties;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The driver for URLs that start with {@code jdbc:cloudspanner:}, {@code jdbc:spanner:} or {@code
 * jdbc:crowfoot:}. {@link DriverManager} finds it by itself.
 *
 * <p>{@code connection.unwrap(dev.crowfoot.Connection.class)} gives the same connection in the
 * core's API, for mutations and async work.
 */
public final class CrowfootDriver implements Driver {
  static {
    try {
      DriverManager.registerDriver(new CrowfootDriver());
    } catch (SQLException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  /** Creates a driver. It holds no state. */
  public CrowfootDriver() {}

  @Override
  public boolean acceptsURL(String url) throws SQLException {
    return Connector.accepts(SqlErrors.checkNotNull(url, "URL"));
  }

  @Override
  public @Nullable Connection connect(String url, @Nullable Properties properties)
      throws SQLException {
    return acceptsURL(url)
        ? Connector.connect(url, properties, DriverManager.getLoginTimeout())
        : null;
  }

  @Override
  public DriverPropertyInfo[] getPropertyInfo(
      @Nullable String url, @Nullable Properties properties) {
    return PropertyInfos.list(url, properties);
  }

  @Override
  public int getMajorVersion() {
    return DriverVersion.major();
  }

  @Override
  public int getMinorVersion() {
    return DriverVersion.minor();
  }

  /** Returns false: compliance needs SQL-92 Entry Level, which Spanner does not have. */
  @Override
  public boolean jdbcCompliant() {
    return false;
  }

  @Override
  public Logger getParentLogger() {
    return Logger.getLogger("dev.crowfoot");
  }
}
