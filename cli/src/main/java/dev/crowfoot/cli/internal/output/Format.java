package dev.crowfoot.cli.internal.output;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How results are written. */
public enum Format {
  TABLE,
  CSV,
  JSON;

  /** Returns the format with this name, in any case. */
  public static @Nullable Format named(String name) {
    for (Format format : values()) {
      if (format.name().equalsIgnoreCase(name)) {
        return format;
      }
    }
    return null;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
