package dev.crowfoot.jdbc.internal.connection;

import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Setting;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.settings.SettingInfo;
import java.sql.DriverPropertyInfo;
import java.util.List;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** The table of settings, as a tool's connection dialog wants it. */
public final class PropertyInfos {
  private PropertyInfos() {}

  /** Lists every setting with the value that a connection would get. Secrets have no value. */
  public static DriverPropertyInfo[] list(@Nullable String url, @Nullable Properties properties) {
    DatabaseOptions options = optionsOrDefaults(url, properties);
    return Settings.all().stream()
        .map(setting -> describe(setting, options))
        .toArray(DriverPropertyInfo[]::new);
  }

  private static DatabaseOptions optionsOrDefaults(
      @Nullable String url, @Nullable Properties properties) {
    try {
      return DatabaseOptions.parse(url == null ? "" : url, Connector.strings(properties));
    } catch (SpannerException stillBeingTyped) {
      return DatabaseOptions.builder("project", "instance", "database").build();
    }
  }

  private static <T> DriverPropertyInfo describe(Setting<T> setting, DatabaseOptions options) {
    String value = SettingInfo.isSecret(setting) ? "" : setting.format(options.get(setting));
    DriverPropertyInfo info = new DriverPropertyInfo(setting.name(), value);
    info.description = setting.description();
    List<String> choices = SettingInfo.choices(setting);
    if (!choices.isEmpty()) {
      info.choices = choices.toArray(new String[0]);
    }
    return info;
  }
}
