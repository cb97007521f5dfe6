package dev.crowfoot.internal.value;

import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;

/**
 * Measures a decimal in Spanner's notation without building the number, which would take quadratic
 * time.
 */
final class DecimalText {
  /** Keeps the exponent, and the scale that follows from it, within an {@code int}. */
  private static final int MAX_EXPONENT_DIGITS = 9;

  private DecimalText() {}

  /** Returns whether the number needs no more digits than these. Malformed text is an error. */
  static boolean fits(String text, int integerDigits, int fractionDigits) {
    int digits = 0;
    int beforePoint = -1;
    int firstNonZero = -1;
    int lastNonZero = -1;
    int at = afterSign(text, 0);
    for (; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c == '.' && beforePoint < 0) {
        beforePoint = digits;
      } else if (!isDigit(c)) {
        break;
      } else {
        if (c != '0') {
          firstNonZero = firstNonZero < 0 ? digits : firstNonZero;
          lastNonZero = digits;
        }
        digits++;
      }
    }
    if (digits == 0) {
      throw malformed();
    }
    long point = (beforePoint < 0 ? digits : beforePoint) + exponent(text, at);
    return firstNonZero < 0
        || (point - firstNonZero <= integerDigits && lastNonZero + 1 - point <= fractionDigits);
  }

  private static long exponent(String text, int from) {
    if (from == text.length()) {
      return 0;
    }
    int first = afterSign(text, from + 1);
    int count = text.length() - first;
    if ((text.charAt(from) != 'e' && text.charAt(from) != 'E')
        || count < 1
        || count > MAX_EXPONENT_DIGITS) {
      throw malformed();
    }
    for (int at = first; at < text.length(); at++) {
      if (!isDigit(text.charAt(at))) {
        throw malformed();
      }
    }
    return Long.parseLong(text, from + 1, text.length(), 10);
  }

  private static int afterSign(String text, int at) {
    return text.startsWith("-", at) || text.startsWith("+", at) ? at + 1 : at;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static SpannerException malformed() {
    return Errors.invalid("A NUMERIC is written like -12.5 or 1e-9");
  }
}
