package dev.crowfoot.internal.concurrent;

import java.time.Duration;

/** Time and chance, passed in so that tests can replace them. */
public interface Scheduler {
  /** Returns a monotonic time, as {@link System#nanoTime} does. */
  long nanoTime();

  /** Runs {@code task}, which must not block, on some thread once {@code delay} has passed. */
  Cancellable schedule(Duration delay, Runnable task);

  /** Returns a number from 0 up to, but not including, 1. */
  double random();

  /** Returns {@code duration} in nanoseconds, capped so that sums with a time cannot overflow. */
  static long nanos(Duration duration) {
    long maxSeconds = 100L * 365 * 24 * 3600;
    return duration.toSeconds() >= maxSeconds ? maxSeconds * 1_000_000_000L : duration.toNanos();
  }
}
