package dev.crowfoot.jdbc.internal.connection;

import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Dialect;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Setting;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.connection.BlockingConnection;
import dev.crowfoot.internal.connection.Databases;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.settings.SettingInfo;
import dev.crowfoot.internal.settings.SettingNames;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Opens a connection from a URL. Connections to the same database share its channels. */
public final class Connector {
  private static final String EMULATOR_PREFIX = "jdbc:crowfoot:emulator:";
  private static final String OPEN_TELEMETRY = "openTelemetry";

  private Connector() {}

  /** Returns whether the URL has one of the driver's three prefixes. */
  public static boolean accepts(String url) {
    return url.startsWith("jdbc:cloudspanner:")
        || url.startsWith("jdbc:spanner:")
        || url.startsWith("jdbc:crowfoot:");
  }

  /**
   * Connects. The first connection to a database asks for its dialect, so a wrong name, address or
   * credential fails here.
   *
   * @param loginSeconds how long to wait for that; 0 leaves it to the core's own deadlines
   */
  public static Connection connect(String url, @Nullable Properties properties, int loginSeconds)
      throws SQLException {
    DatabaseOptions options;
    BlockingConnection core;
    try {
      options = options(url, properties);
      core = Databases.acquire(options);
    } catch (RuntimeException e) {
      throw cannotConnect(e);
    }
    try {
      Dialect dialect = loginSeconds > 0 ? dialect(core, loginSeconds) : core.database().dialect();
      return new JdbcConnection(core, dialect, url, options.warnings());
    } catch (RuntimeException e) {
      core.close();
      throw cannotConnect(e);
    }
  }

  private static DatabaseOptions options(String url, @Nullable Properties properties) {
    String address = url.startsWith(EMULATOR_PREFIX) ? onEmulator(url) : url;
    DatabaseOptions options = DatabaseOptions.parse(address, strings(properties));
    Object telemetry = properties == null ? null : properties.get(OPEN_TELEMETRY);
    return telemetry == null ? options : options.toBuilder().openTelemetry(telemetry).build();
  }

  /**
   * Takes numbers and booleans too: a {@code readonly} of {@code Boolean.TRUE} must not be lost.
   */
  static Map<String, String> strings(@Nullable Properties properties) {
    Map<String, String> strings = new HashMap<>();
    if (properties != null) {
      for (String name : properties.stringPropertyNames()) {
        strings.put(name, properties.getProperty(name));
      }
      for (Map.Entry<Object, Object> entry : properties.entrySet()) {
        if (entry.getKey() instanceof String name
            && (entry.getValue() instanceof Boolean || entry.getValue() instanceof Number)
            && SettingNames.find(name) != null) {
          strings.put(name, entry.getValue().toString());
        }
      }
    }
    return strings;
  }

  private static String onEmulator(String url) {
    try {
      return ManagedEmulator.url(url.substring(EMULATOR_PREFIX.length()));
    } catch (NoClassDefFoundError e) {
      throw Errors.precondition(
          EMULATOR_PREFIX + "NAME needs dev.crowfoot:crowfoot-emulator on the class path");
    }
  }

  private static Dialect dialect(dev.crowfoot.Connection core, int seconds) {
    try {
      return core.async().dialect().get(seconds, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw Errors.from(e);
    } catch (TimeoutException e) {
      throw new SpannerException(
          ErrorCode.DEADLINE_EXCEEDED,
          "Spanner did not answer within the login timeout of " + seconds + " s",
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Errors.cancelled("The thread was interrupted while connecting");
    }
  }

  private static SQLException cannotConnect(RuntimeException error) {
    SpannerException cause = Errors.from(error);
    String state =
        switch (cause.code()) {
          case UNAUTHENTICATED, PERMISSION_DENIED -> "28000";
          case UNAVAILABLE, RESOURCE_EXHAUSTED, DEADLINE_EXCEEDED -> "08001";
          default -> "08004";
        };
    return SqlErrors.create(state, cause);
  }

  /** Returns the URL without secrets, nor unknown properties, which could be misspelt secrets. */
  static String withoutSecrets(String url) {
    int end = 0;
    while (end < url.length() && url.charAt(end) != '?' && url.charAt(end) != ';') {
      end++;
    }
    if (end == url.length()) {
      return url;
    }
    StringJoiner kept = new StringJoiner(";", url.substring(0, end + 1), "");
    kept.setEmptyValue(url.substring(0, end));
    for (String property : url.substring(end + 1).split(";", -1)) {
      Setting<?> setting = SettingNames.find(property.split("=", 2)[0].strip());
      if (setting != null && !SettingInfo.isSecret(setting)) {
        kept.add(property);
      }
    }
    return kept.toString();
  }
}
