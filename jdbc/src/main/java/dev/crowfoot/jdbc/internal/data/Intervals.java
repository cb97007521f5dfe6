package dev.crowfoot.jdbc.internal.data;

import dev.crowfoot.Interval;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import java.math.BigInteger;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Period;
import java.time.temporal.ChronoUnit;

/** Converts between Spanner's interval and the two amounts of time that Java has. */
final class Intervals {
  private static final BigInteger NANOS_PER_SECOND = BigInteger.valueOf(1_000_000_000);

  private Intervals() {}

  static Interval toInterval(Object value) throws SQLException {
    if (value instanceof Interval interval) {
      return interval;
    } else if (value instanceof String text) {
      return Interval.parse(text);
    } else if (value instanceof Period period) {
      int days = Numbers.asInt(period.get(ChronoUnit.DAYS));
      return Interval.of(Numbers.asInt(period.toTotalMonths()), days, BigInteger.ZERO);
    } else if (value instanceof Duration duration) {
      BigInteger whole = BigInteger.valueOf(duration.getSeconds()).multiply(NANOS_PER_SECOND);
      return Interval.of(0, 0, whole.add(BigInteger.valueOf(duration.getNano())));
    }
    throw Conversions.cannotConvert(value, "an interval");
  }

  /** A day counts as 24 hours, as it does in {@link Duration}. */
  static Duration toDuration(Interval interval) throws SQLException {
    if (interval.months() != 0) {
      throw SqlErrors.cannotConvert("an interval with months", "a Duration");
    }
    BigInteger[] parts = interval.nanos().divideAndRemainder(NANOS_PER_SECOND);
    return Duration.ofSeconds(parts[0].longValue(), parts[1].longValue()).plusDays(interval.days());
  }

  static Period toPeriod(Interval interval) throws SQLException {
    if (interval.nanos().signum() != 0) {
      throw SqlErrors.cannotConvert("an interval with a time part", "a Period");
    }
    return Period.of(0, interval.months(), interval.days()).normalized();
  }
}
