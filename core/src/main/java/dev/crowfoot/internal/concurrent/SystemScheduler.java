package dev.crowfoot.internal.concurrent;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** The real clock, with one daemon thread that starts at the first timer. */
public final class SystemScheduler implements Scheduler {
  private static final long ANCHOR_NANOS = 5_000_000_000L;

  private final ScheduledThreadPoolExecutor timers;
  private final AtomicBoolean anchored = new AtomicBoolean();

  /** Creates a scheduler that has no thread yet. */
  public SystemScheduler() {
    timers =
        new ScheduledThreadPoolExecutor(
            1,
            task -> {
              Thread thread = new Thread(task, "crowfoot-timer");
              thread.setDaemon(true);
              return thread;
            },
            new ThreadPoolExecutor.DiscardPolicy());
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
    return () -> timer.cancel(false);
  }

  @Override
  public double random() {
    return ThreadLocalRandom.current().nextDouble();
  }

  /** Drops every timer and ends the thread. */
  public void close() {
    timers.shutdownNow();
  }
}
