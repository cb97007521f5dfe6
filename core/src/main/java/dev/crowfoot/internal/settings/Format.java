package dev.crowfoot.internal.settings;

import dev.crowfoot.Dialect;
import dev.crowfoot.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How one type of setting is read, checked, written and shown. */
public abstract class Format<T> {
  Format() {}

  /** Returns null for text that is no value of this type. */
  abstract @Nullable T parse(String text);

  /** Completes the sentence "Expected ...". */
  abstract String allowed();

  boolean accepts(T value) {
    return true;
  }

  String format(T value) {
    return value.toString();
  }

  /** Returns every value, if there are few. */
  List<String> choices() {
    return List.of();
  }

  Type showType() {
    return Type.STRING;
  }

  @Nullable Object show(T value, Dialect dialect) {
    return format(value);
  }

  /** Drops outer space and the quotes that Google's JDBC driver wants around some values. */
  static String bare(String text) {
    String bare = text.strip();
    boolean quoted = bare.length() > 1 && bare.startsWith("'") && bare.endsWith("'");
    return quoted ? bare.substring(1, bare.length() - 1).strip() : bare;
  }

  static boolean isDigits(String text, int from) {
    for (int i = from; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return from < text.length();
  }
}
