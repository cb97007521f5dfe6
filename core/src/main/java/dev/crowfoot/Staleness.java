package dev.crowfoot;

import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.settings.Durations;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Chooses the snapshot that a read-only transaction or an autocommit query reads. */
public final class Staleness {
  /** The ways to choose a snapshot. */
  public enum Mode {
    STRONG,
    EXACT_STALENESS,
    MAX_STALENESS,
    READ_TIMESTAMP,
    MIN_READ_TIMESTAMP
  }

  /** Sees every transaction that committed before the read began. */
  public static final Staleness STRONG = new Staleness(Mode.STRONG, Duration.ZERO, Instant.EPOCH);

  private static final long FIRST_SECOND_OF_YEAR_1 = -62_135_596_800L;
  private static final long LAST_SECOND_OF_YEAR_9999 = 253_402_300_799L;

  private final Mode mode;
  private final Duration duration;
  private final Instant timestamp;

  private Staleness(Mode mode, Duration duration, Instant timestamp) {
    this.mode = mode;
    this.duration = duration;
    this.timestamp = timestamp;
  }

  /** Reads the snapshot that is exactly this old. */
  public static Staleness exact(Duration age) {
    return byAge(Mode.EXACT_STALENESS, age);
  }

  /** Reads a snapshot that is at most this old. For autocommit queries only. */
  public static Staleness max(Duration age) {
    return byAge(Mode.MAX_STALENESS, age);
  }

  /** Reads the snapshot of this moment. */
  public static Staleness at(Instant timestamp) {
    return byTime(Mode.READ_TIMESTAMP, timestamp);
  }

  /** Reads a snapshot of this moment or a later one. For autocommit queries only. */
  public static Staleness atLeast(Instant timestamp) {
    return byTime(Mode.MIN_READ_TIMESTAMP, timestamp);
  }

  /** Returns how the snapshot is chosen. */
  public Mode mode() {
    return mode;
  }

  /** Returns the age given to {@link #exact} or {@link #max}; zero in other modes. */
  public Duration duration() {
    return duration;
  }

  /** Returns the moment given to {@link #at} or {@link #atLeast}; the epoch in other modes. */
  public Instant timestamp() {
    return timestamp;
  }

  /** Returns whether Spanner allows this only for a query outside any transaction. */
  public boolean isSingleUseOnly() {
    return mode == Mode.MAX_STALENESS || mode == Mode.MIN_READ_TIMESTAMP;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Staleness that
        && mode == that.mode
        && duration.equals(that.duration)
        && timestamp.equals(that.timestamp);
  }

  @Override
  public int hashCode() {
    return 31 * (31 * mode.hashCode() + duration.hashCode()) + timestamp.hashCode();
  }

  /** Returns the text that {@code SET READ_ONLY_STALENESS} takes. */
  @Override
  public String toString() {
    return switch (mode) {
      case STRONG -> mode.name();
      case EXACT_STALENESS, MAX_STALENESS -> mode + " " + Durations.format(duration);
      case READ_TIMESTAMP, MIN_READ_TIMESTAMP -> mode + " " + timestamp;
    };
  }

  private static Staleness byAge(Mode mode, Duration age) {
    if (!Durations.inRange(age)) {
      throw Errors.invalid("A staleness must be between zero and 100 years");
    }
    return new Staleness(mode, age, Instant.EPOCH);
  }

  private static Staleness byTime(Mode mode, Instant timestamp) {
    long second = timestamp.getEpochSecond();
    if (second < FIRST_SECOND_OF_YEAR_1 || second > LAST_SECOND_OF_YEAR_9999) {
      throw Errors.invalid("A read timestamp must be in the years 1 to 9999");
    }
    return new Staleness(mode, Duration.ZERO, timestamp);
  }
}
