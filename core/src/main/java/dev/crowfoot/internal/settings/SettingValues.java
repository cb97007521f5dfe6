package dev.crowfoot.internal.settings;

import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Option;
import dev.crowfoot.Setting;
import dev.crowfoot.Settings;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A value for every setting. Immutable: {@code with} returns {@code this} if nothing changes. */
public final class SettingValues {
  public static final SettingValues DEFAULTS = copy(null);

  private final Object[] values;

  private SettingValues(Object[] values) {
    this.values = values;
  }

  public static SettingValues of(DatabaseOptions options) {
    return copy(options);
  }

  @SuppressWarnings("unchecked") // A slot is only ever filled through its own setting.
  public <T> T get(Setting<T> setting) {
    return (T) values[SettingInfo.row(setting).index];
  }

  public <T> SettingValues with(Setting<T> setting, T value) {
    return get(setting).equals(value) ? this : with(setting.to(value));
  }

  public SettingValues with(Option<?> option) {
    Setting<?> setting = option.setting();
    if (get(setting).equals(option.value())) {
      return this;
    }
    Object[] changed = values.clone();
    // Descriptors have one source, so naming either drops the other.
    if (setting.equals(Settings.PROTO_DESCRIPTORS)) {
      changed[SettingInfo.row(Settings.PROTO_DESCRIPTORS_FILE_PATH).index] = "";
    } else if (setting.equals(Settings.PROTO_DESCRIPTORS_FILE_PATH)) {
      changed[SettingInfo.row(Settings.PROTO_DESCRIPTORS).index] = "";
    }
    changed[SettingInfo.row(setting).index] = option.value();
    return new SettingValues(changed);
  }

  /** Applies options in order. */
  public SettingValues with(List<Option<?>> options) {
    SettingValues result = this;
    for (int i = 0; i < options.size(); i++) {
      result = result.with(options.get(i));
    }
    return result;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof SettingValues that && Arrays.equals(values, that.values));
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(values);
  }

  private static SettingValues copy(@Nullable DatabaseOptions options) {
    List<Setting<?>> all = Settings.all();
    Object[] values = new Object[all.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = options == null ? all.get(i).defaultValue() : options.get(all.get(i));
    }
    return new SettingValues(values);
  }
}
