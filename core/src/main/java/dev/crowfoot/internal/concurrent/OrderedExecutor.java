package dev.crowfoot.internal.concurrent;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Runs users' callbacks on another executor, one at a time and in order. One that stops to wait
 * lets the later ones pass, because it may be waiting for them.
 */
public final class OrderedExecutor implements Executor {
  private static final Duration WATCH_INTERVAL = Duration.ofMillis(20);

  private final Executor threads;
  private final Scheduler scheduler;
  private final ArrayDeque<Runnable> tasks = new ArrayDeque<>(4);
  private @Nullable Drain active;
  private boolean watching;

  /** Runs its tasks on {@code threads}, which must refuse none. */
  public OrderedExecutor(Executor threads, Scheduler scheduler) {
    this.threads = threads;
    this.scheduler = scheduler;
  }

  @Override
  public void execute(Runnable task) {
    synchronized (this) {
      tasks.add(task);
    }
    dispatch();
  }

  private void dispatch() {
    Drain started = null;
    synchronized (this) {
      if (tasks.isEmpty()) {
        return;
      }
      if (active == null || active.isWaiting()) {
        started = new Drain();
        active = started;
      } else if (watching) {
        return;
      } else {
        watching = true;
      }
    }
    if (started == null) {
      scheduler.schedule(WATCH_INTERVAL, this::lookAgain);
    } else {
      threads.execute(started);
    }
  }

  private void lookAgain() {
    synchronized (this) {
      watching = false;
    }
    dispatch();
  }

  private synchronized @Nullable Runnable next(Drain drain) {
    if (!drain.equals(active)) {
      return null;
    }
    if (tasks.isEmpty()) {
      active = null;
    }
    return tasks.poll();
  }

  private final class Drain implements Runnable {
    private volatile @Nullable Thread thread;

    boolean isWaiting() {
      Thread running = thread;
      Thread.State state = running == null ? Thread.State.NEW : running.getState();
      return state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
    }

    @Override
    public void run() {
      thread = Thread.currentThread();
      for (Runnable task = next(this); task != null; task = next(this)) {
        try {
          task.run();
        } catch (RuntimeException | Error e) {
          System.getLogger("dev.crowfoot")
              .log(System.Logger.Level.WARNING, "A callback failed.", e);
        }
      }
    }
  }
}
