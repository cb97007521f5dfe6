package dev.crowfoot.internal.concurrent;

import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Runs tasks one at a time, in order, on no thread of its own: whoever finds it idle runs them. A
 * task must not block. One that is submitted from inside runs after the current one returns.
 */
public final class SerialContext implements Executor {
  private final ConcurrentLinkedQueue<Runnable> tasks = new ConcurrentLinkedQueue<>();
  private final AtomicInteger unfinished = new AtomicInteger();

  @Override
  public void execute(Runnable task) {
    tasks.add(task);
    if (unfinished.getAndIncrement() == 0) {
      do {
        run(tasks.remove());
      } while (unfinished.decrementAndGet() != 0);
    }
  }

  private static void run(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | Error e) {
      System.getLogger("dev.crowfoot").log(System.Logger.Level.ERROR, "A driver task failed.", e);
    }
  }
}
