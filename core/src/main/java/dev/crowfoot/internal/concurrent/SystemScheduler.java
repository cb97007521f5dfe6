package dev.crowfoot.internal.concurrent;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** The real clock, with one daemon thread that starts at the first timer. */
public final class SystemScheduler implements Scheduler {
  private static final long ANCHOR_NANOS = 5_000_000_000L;

  private static final long SHORT_NANOS = 100_000_000L;

  private final ScheduledThreadPoolExecutor timers;
  private final AtomicBoolean anchored = new AtomicBoolean();
  private volatile boolean closed;

  /** Creates a scheduler that has no thread yet. */
  public SystemScheduler() {
    timers =
        new ScheduledThreadPoolExecutor(
            1,
            task -> {
              Thread thread = new Thread(task, "crowfoot-timer");
              thread.setDaemon(true);
              return thread;
            });
    timers.setRemoveOnCancelPolicy(true);
  }

  @Override
  public long nanoTime() {
    return System.nanoTime();
  }

  @Override
  public Cancellable schedule(Duration delay, Runnable task) {
    long nanos = Scheduler.nanos(delay);
    // A timer that becomes the earliest wakes the thread. Most are long and are cancelled at once,
    // so an idle one ahead of them saves a context switch for each statement.
    if (nanos > ANCHOR_NANOS && !anchored.get() && anchored.compareAndSet(false, true)) {
      timers.schedule(() -> anchored.set(false), ANCHOR_NANOS, TimeUnit.NANOSECONDS);
    }
    Future<?> timer = timers.schedule(task, nanos, TimeUnit.NANOSECONDS);
    if (closed) {
      dropLongTimers();
    }
    return () -> timer.cancel(false);
  }

  @Override
  public double random() {
    return ThreadLocalRandom.current().nextDouble();
  }

  /**
   * Drops the long timers, and lets the thread end. Short ones still run, because a callback that
   * outlives its database may be waiting for one.
   */
  public void close() {
    closed = true;
    dropLongTimers();
    timers.setKeepAliveTime(1, TimeUnit.MILLISECONDS);
    timers.allowCoreThreadTimeOut(true);
  }

  private void dropLongTimers() {
    for (Runnable task : timers.getQueue()) {
      if (task instanceof ScheduledFuture<?> timer
          && timer.getDelay(TimeUnit.NANOSECONDS) > SHORT_NANOS) {
        timer.cancel(false);
      }
    }
  }
}
