package dev.crowfoot;

import dev.crowfoot.internal.error.Errors;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An INTERVAL: months, days and nanoseconds, each with its own sign. The parts are never converted
 * into each other, so one day does not equal 24 hours.
 */
public final class Interval {
  private static final BigInteger MAX_MONTHS = BigInteger.valueOf(120_000);
  private static final BigInteger MAX_DAYS = BigInteger.valueOf(3_660_000);
  private static final BigInteger MAX_NANOS = new BigInteger("316224000000000000000");
  private static final BigInteger SECOND = BigInteger.valueOf(1_000_000_000);
  private static final Pattern ISO_8601 =
      Pattern.compile(
          "P(?!$)(?:(#)Y)?(?:(#)M)?(?:(#)W)?(?:(#)D)?(?:T(?!$)(?:(#)H)?(?:(#)M)?"
                  .replace("#", "[-+]?\\d{1,20}")
              + "(?:([-+]?(?:\\d{1,20}(?:[.,]\\d{1,9})?|[.,]\\d{1,9}))S)?)?",
          Pattern.CASE_INSENSITIVE);

  private final int months;
  private final int days;
  private final BigInteger nanos;

  private Interval(BigInteger months, BigInteger days, BigInteger nanos) {
    this.months = within(months, MAX_MONTHS, "months").intValue();
    this.days = within(days, MAX_DAYS, "days").intValue();
    this.nanos = within(nanos, MAX_NANOS, "nanoseconds");
  }

  /** Returns an interval. Each part may span up to 10,000 years in either direction. */
  public static Interval of(int months, int days, BigInteger nanos) {
    return new Interval(BigInteger.valueOf(months), BigInteger.valueOf(days), nanos);
  }

  /** Parses ISO 8601 text, such as {@code P1Y2M-3DT4H5M6.5S}. */
  public static Interval parse(String text) {
    Matcher parts = ISO_8601.matcher(text);
    if (!parts.matches()) {
      throw Errors.invalid(
          "An INTERVAL is written like P1Y2M3DT4H5M6.5S, with at most 9 fraction digits");
    }
    return new Interval(
        part(parts, 1, 12).add(part(parts, 2, 1)),
        part(parts, 3, 7).add(part(parts, 4, 1)),
        part(parts, 5, 3_600_000_000_000L)
            .add(part(parts, 6, 60_000_000_000L))
            .add(part(parts, 7, 1_000_000_000L)));
  }

  /** Returns the months, years included. */
  public int months() {
    return months;
  }

  /** Returns the days. */
  public int days() {
    return days;
  }

  /** Returns the time part, which can exceed a {@code long}. */
  public BigInteger nanos() {
    return nanos;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Interval that
        && months == that.months
        && days == that.days
        && nanos.equals(that.nanos);
  }

  @Override
  public int hashCode() {
    return 31 * (31 * months + days) + nanos.hashCode();
  }

  /** Returns the ISO 8601 text that {@link #parse} reads. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder("P");
    append(text, months / 12, 'Y');
    append(text, months % 12, 'M');
    append(text, days, 'D');
    if (nanos.signum() != 0) {
      long seconds = nanos.divide(SECOND).longValue();
      text.append('T');
      append(text, seconds / 3600, 'H');
      append(text, seconds / 60 % 60, 'M');
      long rest = seconds % 60 * 1_000_000_000 + nanos.remainder(SECOND).longValue();
      if (rest != 0) {
        text.append(BigDecimal.valueOf(rest, 9).stripTrailingZeros().toPlainString()).append('S');
      }
    }
    return text.length() == 1 ? "P0Y" : text.toString();
  }

  private static void append(StringBuilder text, long amount, char unit) {
    if (amount != 0) {
      text.append(amount).append(unit);
    }
  }

  private static BigInteger part(Matcher parts, int group, long unit) {
    String amount = parts.group(group);
    return amount == null
        ? BigInteger.ZERO
        : new BigDecimal(amount.replace(',', '.'))
            .multiply(BigDecimal.valueOf(unit))
            .toBigInteger();
  }

  private static BigInteger within(BigInteger amount, BigInteger max, String unit) {
    if (amount.abs().compareTo(max) > 0) {
      throw Errors.outOfRange("An INTERVAL holds at most " + max + " " + unit + " either way");
    }
    return amount;
  }
}
