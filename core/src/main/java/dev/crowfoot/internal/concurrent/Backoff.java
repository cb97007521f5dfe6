package dev.crowfoot.internal.concurrent;

import java.time.Duration;

/** The waits between the tries of one piece of work: the server's delay, or else a growing one. */
public final class Backoff {
  private final Scheduler scheduler;
  private final double factor;
  private final long maxNanos;
  private long nextNanos;

  /** Starts at {@code first}, and grows by {@code factor} up to {@code max}. */
  public Backoff(Scheduler scheduler, Duration first, double factor, Duration max) {
    this.scheduler = scheduler;
    this.nextNanos = first.toNanos();
    this.factor = factor;
    this.maxNanos = max.toNanos();
  }

  /** Returns the waits before an aborted transaction is tried again. */
  public static Backoff afterAbort(Scheduler scheduler) {
    return new Backoff(scheduler, Duration.ofMillis(4), 1.5, Duration.ofSeconds(1));
  }

  /** Returns the waits before a broken stream is resumed. */
  public static Backoff afterStreamBreak(Scheduler scheduler) {
    return new Backoff(scheduler, Duration.ofMillis(10), 1.5, Duration.ofSeconds(1));
  }

  /** Returns the wait before the next try of work that failed with {@code cause}. */
  public Duration next(Throwable cause) {
    Duration asked = RetryDelay.of(cause);
    return asked == null || asked.isNegative() || asked.isZero() ? next() : asked;
  }

  /** Returns the next wait, with jitter: from half its nominal length to all of it. */
  public Duration next() {
    long nanos = nextNanos;
    nextNanos = Math.min(maxNanos, (long) (nanos * factor));
    return Duration.ofNanos((long) (nanos * (1 - scheduler.random() / 2)));
  }
}
