package dev.crowfoot.internal.settings;

import dev.crowfoot.Column;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Dialect;
import dev.crowfoot.Setting;
import dev.crowfoot.Settings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the table says about a setting, beyond the public API. */
public final class SettingInfo {
  /** Trait: the value is never shown. */
  public static final int SECRET = 1;

  /** Trait: it chooses where credentials go, which ones, or a local file. */
  public static final int PRIVILEGED = 2;

  /** Trait: PostgreSQL knows it by this name, so it has no "SPANNER." prefix. */
  public static final int POSTGRESQL_OWN = 4;

  /** Trait: it has no effect. */
  public static final int IGNORED = 8;

  /** Trait: any value is an error. */
  public static final int REFUSED = 16;

  private static final String MASK = "***";

  private SettingInfo() {}

  public static When when(Setting<?> setting) {
    return row(setting).when;
  }

  public static boolean isSecret(Setting<?> setting) {
    return has(setting, SECRET);
  }

  /** Returns whether a server must not let an untrusted client set it. */
  public static boolean choosesEndpointOrFile(Setting<?> setting) {
    return has(setting, PRIVILEGED);
  }

  /** Returns false for a setting that is only accepted, or only refused, for compatibility. */
  public static boolean hasEffect(Setting<?> setting) {
    return !has(setting, IGNORED | REFUSED);
  }

  /** Returns every value of a flag or an enum, and nothing for other types. */
  public static List<String> choices(Setting<?> setting) {
    return row(setting).format.choices();
  }

  /** Describes the values in words. */
  public static String allowed(Setting<?> setting) {
    return row(setting).format.allowed();
  }

  /** Returns the name, then the spellings that differ by more than case and underscores. */
  public static List<String> spellings(Setting<?> setting) {
    return List.of(row(setting).names.replace("!", "").split(" ", -1));
  }

  /** Returns the column of {@code SHOW}, which has the name that SQL usually gives the setting. */
  public static Column showColumn(Setting<?> setting, Dialect dialect) {
    boolean prefixed = dialect == Dialect.POSTGRESQL && !has(setting, POSTGRESQL_OWN);
    StringBuilder column = new StringBuilder(prefixed ? "SPANNER." : "");
    String name = setting.name();
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      column.append(Character.isUpperCase(c) ? "_" : "").append(Character.toUpperCase(c));
    }
    return new Column(column.toString(), row(setting).format.showType());
  }

  /** Returns the cell of {@code SHOW}: a Boolean, Long, String, byte[] or null. */
  public static <T> @Nullable Object showValue(Setting<T> setting, T value, Dialect dialect) {
    return isSecret(setting) ? display(setting, value) : row(setting).format.show(value, dialect);
  }

  /** Formats a value, masking a secret. */
  public static <T> String display(Setting<T> setting, T value) {
    String text = setting.format(value);
    return isSecret(setting) && !text.isEmpty() ? MASK : text;
  }

  /** Returns the options with each setting that a connection can change back at its default. */
  public static DatabaseOptions startupOnly(DatabaseOptions options) {
    DatabaseOptions.Builder builder = options.toBuilder();
    for (Setting<?> setting : Settings.all()) {
      if (when(setting) != When.STARTUP && !options.get(setting).equals(setting.defaultValue())) {
        reset(builder, setting);
      }
    }
    return builder.build();
  }

  static <T> SettingRow<T> row(Setting<T> setting) {
    return setting;
  }

  static boolean has(Setting<?> setting, int traits) {
    return (row(setting).traits & traits) != 0;
  }

  private static <T> void reset(DatabaseOptions.Builder builder, Setting<T> setting) {
    builder.set(setting, setting.defaultValue());
  }
}
