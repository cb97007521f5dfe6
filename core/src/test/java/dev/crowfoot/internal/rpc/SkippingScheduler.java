package dev.crowfoot.internal.rpc;

import dev.crowfoot.internal.concurrent.Cancellable;
import dev.crowfoot.internal.concurrent.Scheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;

/** A clock that moves only when told to, or to skip a short wait. It has no jitter. */
public final class SkippingScheduler implements Scheduler {
  private static final class Timer {
    final long due;
    final Runnable task;

    Timer(long due, Runnable task) {
      this.due = due;
      this.task = task;
    }
  }

  private final List<Timer> timers = new ArrayList<>();
  private final List<Duration> skipped = new CopyOnWriteArrayList<>();
  private volatile Duration longestSkip = Duration.ofSeconds(1);
  private long now;

  /** From now on, a wait of up to {@code longest} passes at once. */
  public void skipWaitsUpTo(Duration longest) {
    longestSkip = longest;
  }

  /** Returns the waits that were skipped, in order. */
  public List<Duration> skipped() {
    return skipped;
  }

  /** Moves the clock on, and runs the timers that fall due on the way. */
  public void advance(Duration time) {
    long end = nanoTime() + time.toNanos();
    for (Timer timer = takeDue(end); timer != null; timer = takeDue(end)) {
      timer.task.run();
    }
  }

  /** Waits until a timer has been set for {@code delay} from now. */
  public synchronized void awaitTimer(Duration delay) throws InterruptedException {
    while (timers.stream().noneMatch(timer -> timer.due == now + delay.toNanos())) {
      wait();
    }
  }

  @Override
  public synchronized long nanoTime() {
    return now;
  }

  @Override
  public synchronized Cancellable schedule(Duration delay, Runnable task) {
    if (delay.compareTo(longestSkip) <= 0) {
      skipped.add(delay);
      now += delay.toNanos();
      CompletableFuture.runAsync(task);
      return () -> {};
    }
    Timer timer = new Timer(now + Scheduler.nanos(delay), task);
    timers.add(timer);
    notifyAll();
    return () -> remove(timer);
  }

  @Override
  public double random() {
    return 0;
  }

  private synchronized void remove(Timer timer) {
    timers.remove(timer);
  }

  private synchronized Timer takeDue(long end) {
    Timer first =
        timers.stream()
            .filter(timer -> timer.due <= end)
            .min(Comparator.comparingLong(timer -> timer.due))
            .orElse(null);
    timers.remove(first);
    now = Math.max(now, first == null ? end : first.due);
    return first;
  }
}
