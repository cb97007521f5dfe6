package dev.crowfoot.internal.settings;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Durations as settings spell them. */
public final class Durations {
  /** A century, which leaves room to add a clock's reading in nanoseconds. */
  private static final long MAX_SECONDS = 36_525L * 24 * 60 * 60;

  private static final int MAX_LENGTH = 64;
  private static final long MICROSECOND = 1_000;
  private static final long MILLISECOND = 1_000_000;
  private static final long SECOND = 1_000_000_000;

  private Durations() {}

  public static boolean inRange(Duration value) {
    return !value.isNegative() && value.compareTo(Duration.ofSeconds(MAX_SECONDS)) <= 0;
  }

  /** Uses the largest of s, ms, us and ns that is exact. */
  public static String format(Duration value) {
    long nanos = value.toNanos();
    if (nanos % SECOND == 0) {
      return nanos / SECOND + "s";
    }
    if (nanos % MILLISECOND == 0) {
      return nanos / MILLISECOND + "ms";
    }
    return nanos % MICROSECOND == 0 ? nanos / MICROSECOND + "us" : nanos + "ns";
  }

  /** Reads bare milliseconds, or numbers with units such as 1.5s or 1h30m. Null if neither. */
  static @Nullable Duration parse(String given) {
    if (given.isEmpty() || given.length() > MAX_LENGTH) {
      return null;
    }
    String text = Format.isDigits(given, 0) ? given.concat("ms") : given.toLowerCase(Locale.ROOT);
    BigDecimal nanos = BigDecimal.ZERO;
    try {
      int at = 0;
      while (at < text.length()) {
        int unitStart = skip(text, at, true);
        int unitEnd = skip(text, unitStart, false);
        long unit = nanosOf(text.substring(unitStart, unitEnd).strip());
        if (unit == 0) {
          return null;
        }
        BigDecimal count = new BigDecimal(text.substring(at, unitStart));
        nanos = nanos.add(count.multiply(BigDecimal.valueOf(unit)));
        at = unitEnd;
      }
      Duration value = Duration.ofNanos(nanos.longValueExact());
      return inRange(value) ? value : null;
    } catch (NumberFormatException | ArithmeticException e) {
      return null;
    }
  }

  private static int skip(String text, int from, boolean number) {
    int at = from;
    while (at < text.length() && ("0123456789.".indexOf(text.charAt(at)) >= 0) == number) {
      at++;
    }
    return at;
  }

  private static long nanosOf(String unit) {
    return switch (unit) {
      case "ns" -> 1;
      case "us", "µs" -> MICROSECOND;
      case "ms" -> MILLISECOND;
      case "s" -> SECOND;
      case "m", "min" -> 60 * SECOND;
      case "h" -> 60 * 60 * SECOND;
      case "d" -> 24 * 60 * 60 * SECOND;
      default -> 0;
    };
  }
}
