package dev.crowfoot;

import dev.crowfoot.internal.settings.SettingInfo;
import org.jspecify.annotations.Nullable;

/**
 * A setting with a valid value, made by {@link Setting#to}.
 *
 * @param <T> the type of the value
 */
public final class Option<T> {
  private final Setting<T> setting;
  private final T value;

  Option(Setting<T> setting, T value) {
    this.setting = setting;
    this.value = value;
  }

  /** Returns the setting. */
  public Setting<T> setting() {
    return setting;
  }

  /** Returns its value. */
  public T value() {
    return value;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Option<?> that
        && setting.equals(that.setting)
        && value.equals(that.value);
  }

  @Override
  public int hashCode() {
    return 31 * setting.hashCode() + value.hashCode();
  }

  /** Returns {@code name=value}, with a secret masked. */
  @Override
  public String toString() {
    return setting.name() + "=" + SettingInfo.display(setting, value);
  }
}
