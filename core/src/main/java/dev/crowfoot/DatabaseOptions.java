package dev.crowfoot;

import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.settings.DatabaseUrl;
import dev.crowfoot.internal.settings.SettingValues;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Which database to open, how to reach it, and the settings that its connections start with. */
public final class DatabaseOptions {
  private final String project;
  private final String instance;
  private final String database;
  private final String databaseName;
  private final SettingValues values;
  private final @Nullable Object openTelemetry;
  private final List<String> warnings;

  private DatabaseOptions(Builder builder) {
    values = builder.values;
    project = values.get(Settings.IS_EXPERIMENTAL_HOST) ? DatabaseUrl.DEFAULT_ID : builder.project;
    instance = builder.instance;
    database = builder.database;
    databaseName = DatabaseUrl.databaseName(project, instance, database);
    openTelemetry = builder.openTelemetry;
    warnings = builder.warnings;
  }

  /**
   * Reads a URL such as {@code jdbc:cloudspanner:/projects/P/instances/I/databases/D;readonly=true}
   * or a connection string with no scheme, {@code [HOST/]projects/P/instances/I/databases/D}.
   *
   * @throws SpannerException if it is malformed. The message never repeats a value.
   */
  public static DatabaseOptions parse(String url) {
    return parse(url, Map.of());
  }

  /** Reads a URL. Non-empty {@code defaults} give the properties that it does not have itself. */
  public static DatabaseOptions parse(String url, Map<String, String> defaults) {
    DatabaseUrl parsed = new DatabaseUrl(url, defaults);
    Builder builder = new Builder(parsed.project(), parsed.instance(), parsed.database());
    builder.values = parsed.values();
    builder.warnings = parsed.warnings();
    return builder.build();
  }

  /** Starts with a database's three ids and the default of every setting. */
  public static Builder builder(String project, String instance, String database) {
    return new Builder(project, instance, database);
  }

  /** Starts with a copy of these options. */
  public Builder toBuilder() {
    Builder builder = new Builder(project, instance, database);
    builder.values = values;
    builder.openTelemetry = openTelemetry;
    builder.warnings = warnings;
    return builder;
  }

  /** Returns the project's id. */
  public String project() {
    return project;
  }

  /** Returns the instance's id. */
  public String instance() {
    return instance;
  }

  /** Returns the database's id. */
  public String database() {
    return database;
  }

  /** Returns {@code projects/P/instances/I/databases/D}. */
  public String databaseName() {
    return databaseName;
  }

  /** Returns the value of a setting. */
  public <T> T get(Setting<T> setting) {
    return values.get(setting);
  }

  /** Returns what was given to {@link Builder#openTelemetry}, if anything. */
  public @Nullable Object openTelemetry() {
    return openTelemetry;
  }

  /** Returns a line for each property that {@link Settings#LENIENT} let pass. */
  public List<String> warnings() {
    return warnings;
  }

  /** Options are equal if they mean the same, however their URLs were spelled. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DatabaseOptions that
        && databaseName.equals(that.databaseName)
        && values.equals(that.values)
        && Objects.equals(openTelemetry, that.openTelemetry);
  }

  @Override
  public int hashCode() {
    return 31 * databaseName.hashCode() + values.hashCode();
  }

  /** Returns a URL with the settings that differ from their defaults, and secrets masked. */
  @Override
  public String toString() {
    return DatabaseUrl.format(databaseName, values);
  }

  /** Builds {@link DatabaseOptions}. Not thread-safe. */
  public static final class Builder {
    private final String project;
    private final String instance;
    private final String database;
    private SettingValues values = SettingValues.DEFAULTS;
    private @Nullable Object openTelemetry;
    private List<String> warnings = List.of();

    private Builder(String project, String instance, String database) {
      this.project = project;
      this.instance = instance;
      this.database = database;
    }

    /** Sets one setting. */
    public <T> Builder set(Setting<T> setting, T value) {
      return set(setting.to(value));
    }

    /** Sets one setting. */
    public Builder set(Option<?> option) {
      values = values.with(option);
      return this;
    }

    /**
     * Reports spans and metrics to an {@code io.opentelemetry.api.OpenTelemetry}. The parameter is
     * an {@code Object} so that programs without that library can do without it.
     */
    public Builder openTelemetry(@Nullable Object openTelemetry) {
      this.openTelemetry = openTelemetry;
      return this;
    }

    /**
     * Returns the options.
     *
     * @throws SpannerException if an id is not valid, or settings contradict each other
     */
    public DatabaseOptions build() {
      int credentials =
          count(Settings.CREDENTIALS)
              + count(Settings.ENCODED_CREDENTIALS)
              + count(Settings.CREDENTIALS_JSON)
              + count(Settings.OAUTH_TOKEN);
      if (credentials > 1) {
        throw Errors.invalid(
            "Give only one of credentials, encodedCredentials, credentials_json and oauthToken");
      }
      if (count(Settings.CLIENT_CERTIFICATE) != count(Settings.CLIENT_KEY)) {
        throw Errors.invalid("Give clientCertificate and clientKey together");
      }
      return new DatabaseOptions(this);
    }

    private int count(Setting<String> setting) {
      return values.get(setting).isEmpty() ? 0 : 1;
    }
  }
}
