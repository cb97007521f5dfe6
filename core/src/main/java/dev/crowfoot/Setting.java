package dev.crowfoot;

import dev.crowfoot.internal.settings.Format;
import dev.crowfoot.internal.settings.SettingRow;
import dev.crowfoot.internal.settings.When;

/**
 * The typed key of one setting. All of them are constants of {@link Settings}.
 *
 * @param <T> the type of its value, which is never null
 */
public final class Setting<T> extends SettingRow<T> {
  private final T defaultValue;
  private final String description;

  Setting(
      int index,
      String names,
      Format<T> format,
      T defaultValue,
      When when,
      int traits,
      String description) {
    super(index, names, format, when, traits);
    this.defaultValue = defaultValue;
    this.description = description;
  }

  /** Returns the name. URLs and SQL match it whatever its case and underscores. */
  public String name() {
    return firstName();
  }

  /** Returns the value that holds until another is set. */
  public T defaultValue() {
    return defaultValue;
  }

  /** Returns what the setting does, in a sentence or two. */
  public String description() {
    return description;
  }

  /**
   * Reads a value as a URL or {@code SET} would give it.
   *
   * @throws SpannerException naming the allowed values, if this is not one
   */
  public T parse(String text) {
    return read(text);
  }

  /** Returns text that {@link #parse} reads as the same value. */
  public String format(T value) {
    return write(value);
  }

  /**
   * Pairs this setting with a value.
   *
   * @throws SpannerException naming the allowed values, if this is not one
   */
  public Option<T> to(T value) {
    return new Option<>(this, checked(value));
  }

  @Override
  public String toString() {
    return name();
  }
}
