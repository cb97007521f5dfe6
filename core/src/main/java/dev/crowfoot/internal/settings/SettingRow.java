package dev.crowfoot.internal.settings;

import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import org.jspecify.annotations.Nullable;

/** The part of a {@link dev.crowfoot.Setting} that only this package may see. */
public abstract class SettingRow<T> {
  final int index;
  final String names;
  final Format<T> format;
  final When when;
  final int traits;

  protected SettingRow(int index, String names, Format<T> format, When when, int traits) {
    this.index = index;
    this.names = names;
    this.format = format;
    this.when = when;
    this.traits = traits;
  }

  protected final String firstName() {
    int space = names.indexOf(' ');
    return space < 0 ? names : names.substring(0, space);
  }

  protected final T read(String text) {
    T value;
    try {
      value = format.parse(text);
    } catch (SpannerException e) {
      throw invalid(e.detail());
    }
    return checked(value);
  }

  protected final String write(T value) {
    return format.format(value);
  }

  protected final T checked(@Nullable T value) {
    boolean accepted;
    try {
      accepted = value != null && format.accepts(value);
    } catch (SpannerException e) {
      throw invalid(e.detail());
    }
    if (value == null || !accepted) {
      throw invalid("Expected " + format.allowed());
    }
    if ((traits & SettingInfo.REFUSED) != 0 && !value.equals("")) {
      throw Errors.invalid(
          firstName()
              + " is not supported: it names a class written for Google's client library,"
              + " which Crowfoot cannot run");
    }
    return value;
  }

  // The value stays out of the message, since a misplaced separator can put a secret in any value.
  private SpannerException invalid(String why) {
    return Errors.invalid("Invalid value for " + firstName() + ". " + why);
  }
}
