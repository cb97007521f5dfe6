package dev.crowfoot.internal.wire;

import dev.crowfoot.internal.error.Errors;

/** Guards the conversion to UTF-8, where the JDK would silently write a question mark. */
public final class Utf8 {
  private Utf8() {}

  /** Returns {@code text}, or throws if it holds half of a surrogate pair. */
  public static String checked(String text) {
    for (int i = 0, length = text.length(); i < length; i++) {
      char c = text.charAt(i);
      if (Character.isSurrogate(c)
          && (++i == length || !Character.isSurrogatePair(c, text.charAt(i)))) {
        throw Errors.invalid(
            "The text has an unpaired surrogate at index " + (i - 1) + ", so it is not Unicode");
      }
    }
    return text;
  }
}
