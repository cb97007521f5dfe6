package dev.crowfoot.cli.internal.output;

import java.util.HexFormat;
import org.jline.utils.WCWidth;

/** Makes text safe for a terminal, and measures it. */
public final class Text {
  private Text() {}

  /** Spells out every character but the line feed that a terminal would act on. */
  public static String printable(String text) {
    int first = 0;
    while (first < text.length() && !needsEscape(text.charAt(first))) {
      first++;
    }
    if (first == text.length()) {
      return text;
    }
    StringBuilder safe = new StringBuilder(text.length() + 8).append(text, 0, first);
    for (int i = first; i < text.length(); i++) {
      char c = text.charAt(i);
      if (!needsEscape(c)) {
        safe.append(c);
      } else if (c == '\t' || c == '\r') {
        safe.append(c == '\t' ? "\\t" : "\\r");
      } else if (c < 0x80) {
        safe.append("\\x").append(HexFormat.of().withUpperCase().toHexDigits((byte) c));
      } else {
        safe.append(unicodeEscape(c));
      }
    }
    return safe.toString();
  }

  /** Like {@link #printable}, for a place that has room for one line only. */
  public static String printableLine(String text) {
    return printable(text).replace("\n", "\\n");
  }

  /** Returns how many terminal cells one printable line takes. */
  public static int width(String line) {
    int width = 0;
    for (int i = 0; i < line.length(); ) {
      int codePoint = line.codePointAt(i);
      width += codePoint < 0x80 ? 1 : Math.max(0, WCWidth.wcwidth(codePoint));
      i += Character.charCount(codePoint);
    }
    return width;
  }

  /** Returns a number with its noun, such as "1 row" or "2 rows". */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** Control codes, line separators, and the codes that reorder the text after them. */
  static boolean isControl(char c) {
    return c < 0x20
        || (c >= 0x7F && c <= 0x9F)
        || (c >= 0x2028 && c <= 0x202E)
        || (c >= 0x2066 && c <= 0x2069);
  }

  static String unicodeEscape(char c) {
    return "\\u" + HexFormat.of().withUpperCase().toHexDigits(c);
  }

  private static boolean needsEscape(char c) {
    return c != '\n' && isControl(c);
  }
}
