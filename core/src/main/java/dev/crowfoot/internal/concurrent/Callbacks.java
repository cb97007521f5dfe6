package dev.crowfoot.internal.concurrent;

import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.RejectedExecutionException;

/**
 * The few daemon threads that run users' code. One that waits for a future is replaced while it
 * waits, so a blocking call inside a callback cannot starve the rest.
 */
public final class Callbacks implements Executor {
  private final ForkJoinPool pool;

  /** Creates a pool that has no thread yet. */
  public Callbacks() {
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    int threads = Math.max(2, Runtime.getRuntime().availableProcessors());
    pool =
        new ForkJoinPool(
            threads,
            owner -> {
              ForkJoinWorkerThread thread =
                  ForkJoinPool.defaultForkJoinWorkerThreadFactory.newThread(owner);
              thread.setName("crowfoot-callback");
              thread.setContextClassLoader(loader);
              return thread;
            },
            null,
            true);
  }

  /** Runs {@code task} on the pool, or here once that is closed, so that no future is left open. */
  @Override
  public void execute(Runnable task) {
    try {
      pool.execute(task);
    } catch (RejectedExecutionException closed) {
      task.run();
    }
  }

  /** Returns an executor that uses {@code theirs}, and this pool for each task that it refuses. */
  public Executor behind(Executor theirs) {
    return task -> {
      try {
        theirs.execute(task);
      } catch (RejectedExecutionException refused) {
        execute(task);
      }
    };
  }

  /** Lets the threads end once they have run what is queued. */
  public void close() {
    pool.shutdown();
  }
}
