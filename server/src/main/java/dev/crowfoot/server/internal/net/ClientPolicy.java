package dev.crowfoot.server.internal.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Option;
import dev.crowfoot.Setting;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Statement;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.settings.SettingInfo;
import dev.crowfoot.internal.sql.ClientStatement;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.server.internal.protocol.Startup;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decides who may connect, to which database, and what they may choose. */
public final class ClientPolicy {
  private final @Nullable DatabaseOptions served;
  private final byte @Nullable [] token;
  private final boolean allowsEndpoints;

  /** The server's own settings, which are every client's defaults. */
  private final Map<String, String> defaults = new HashMap<>();

  /** Serves only {@code served} if there is one, and asks for {@code token} if there is one. */
  public ClientPolicy(
      @Nullable DatabaseOptions served, @Nullable String token, boolean allowsEndpoints) {
    this.served = served;
    this.token = token == null ? null : token.getBytes(UTF_8);
    this.allowsEndpoints = allowsEndpoints;
    if (served != null) {
      for (Setting<?> setting : Settings.all()) {
        addDefault(served, setting);
      }
    }
    if (!allowsEndpoints) {
      defaults.put(Settings.ALLOW_FILE_ACCESS.name(), "false");
    }
  }

  private <T> void addDefault(DatabaseOptions options, Setting<T> setting) {
    T value = options.get(setting);
    // As a default, the endpoint would hide a different host in the client's string.
    if (!value.equals(setting.defaultValue()) && !setting.equals(Settings.ENDPOINT)) {
      defaults.put(setting.name(), setting.format(value));
    }
  }

  /** Returns the options that a client connects with, or throws why it may not. */
  DatabaseOptions admit(Startup startup) {
    // The time that isEqual takes depends only on the length of its first argument.
    if (token != null && !MessageDigest.isEqual(startup.token().getBytes(UTF_8), token)) {
      throw new SpannerException(ErrorCode.UNAUTHENTICATED, "The token is missing or wrong");
    }
    String url = withDatabase(startup.connectionString().strip());
    if (!allowsEndpoints && url.contains("/DEFAULT_PROJECT_ID/")) {
      // Parsing that would read whichever key file the client names.
      throw denied("This server needs the project's id in place of DEFAULT_PROJECT_ID");
    }
    DatabaseOptions chosen = parse(url);
    if (served != null && !chosen.databaseName().equals(served.databaseName())) {
      throw denied("This server serves only " + served.databaseName());
    }
    for (Setting<?> setting : Settings.all()) {
      if (isFixed(setting) && !chosen.get(setting).equals(fixedValue(setting))) {
        throw notChoosable(setting);
      }
    }
    return chosen;
  }

  private DatabaseOptions parse(String url) {
    DatabaseOptions chosen = DatabaseOptions.parse(url, defaults);
    if (served == null) {
      return chosen;
    }
    DatabaseOptions.Builder builder = chosen.toBuilder().openTelemetry(served.openTelemetry());
    if (chosen.get(Settings.ENDPOINT).isEmpty()) {
      builder.set(Settings.ENDPOINT, served.get(Settings.ENDPOINT));
    }
    return builder.build();
  }

  /** Throws if a statement reaches for what the client may not have. */
  void check(Statement statement, ParsedSql sql) {
    if ((served != null || !allowsEndpoints)
        && (sql.createsDatabase() || sql.droppedDatabase() != null)) {
      throw denied("This server does not let its clients create or drop databases");
    }
    check(statement.options());
    check(sql.hints());
    if (sql.client() instanceof ClientStatement.Set set) {
      check(set.options());
    }
  }

  void check(List<Option<?>> options) {
    for (Option<?> option : options) {
      if (isFixed(option.setting())) {
        throw notChoosable(option.setting());
      }
    }
  }

  private String withDatabase(String text) {
    int end = 0;
    while (end < text.length() && "?;=".indexOf(text.charAt(end)) < 0) {
      end++;
    }
    if (end > 0 && !text.startsWith("=", end)) {
      return text;
    }
    if (served == null) {
      throw Errors.invalid(
          "The connection string must name a database: projects/P/instances/I/databases/D");
    }
    return served.databaseName() + (end == 0 ? "" : ";") + text;
  }

  /** A role that the server was given is part of its credentials. */
  private boolean isFixed(Setting<?> setting) {
    return !allowsEndpoints
        && (SettingInfo.choosesEndpointOrFile(setting)
            || (setting.equals(Settings.DATABASE_ROLE) && defaults.containsKey(setting.name())));
  }

  private Object fixedValue(Setting<?> setting) {
    if (setting.equals(Settings.ALLOW_FILE_ACCESS)) {
      return false;
    }
    return served == null ? setting.defaultValue() : served.get(setting);
  }

  private static SpannerException notChoosable(Setting<?> setting) {
    return denied(
        "This server does not let its clients choose "
            + setting.name()
            + ". Put it in the server's URL, or start the server with --allow-client-endpoints");
  }

  private static SpannerException denied(String detail) {
    return new SpannerException(ErrorCode.PERMISSION_DENIED, detail);
  }
}
