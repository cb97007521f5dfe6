package dev.crowfoot.connection;

import dev.crowfoot.internal.concurrent.Cancellable;
import dev.crowfoot.internal.concurrent.Scheduler;
import dev.crowfoot.internal.concurrent.SystemScheduler;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** The real clock, on which a test can also make long timers go off at once. */
final class ManualAlarms implements Scheduler {
  private record Alarm(Duration delay, Runnable task, Cancellable timer) {}

  private final SystemScheduler real = new SystemScheduler();
  private final List<Alarm> pending = new CopyOnWriteArrayList<>();
  private final List<Duration> delays = new CopyOnWriteArrayList<>();
  private final AtomicLong skipped = new AtomicLong();

  @Override
  public long nanoTime() {
    return real.nanoTime() + skipped.get();
  }

  @Override
  public Cancellable schedule(Duration delay, Runnable task) {
    Alarm alarm = new Alarm(delay, task, real.schedule(delay, task));
    delays.add(delay);
    if (delay.compareTo(Duration.ofMinutes(5)) > 0) {
      return alarm.timer();
    }
    pending.add(alarm);
    return () -> {
      pending.remove(alarm);
      alarm.timer().cancel();
    };
  }

  @Override
  public double random() {
    return real.random();
  }

  /** Moves the time on. Timers do not notice. */
  void skip(Duration time) {
    skipped.addAndGet(time.toNanos());
  }

  /** Returns every delay that was asked for. */
  List<Duration> delays() {
    return delays;
  }

  /** Waits for a timer of nearly this length, and runs it now. */
  void ring(Duration length) {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(20);
    while (System.nanoTime() < deadline) {
      for (Alarm alarm : pending) {
        if (alarm.delay().compareTo(length) <= 0
            && alarm.delay().compareTo(length.minusMillis(900)) > 0
            && pending.remove(alarm)) {
          alarm.timer().cancel();
          alarm.task().run();
          return;
        }
      }
      Thread.yield();
    }
    throw new AssertionError("No timer of " + length + " was set.");
  }

  void close() {
    real.close();
  }
}
