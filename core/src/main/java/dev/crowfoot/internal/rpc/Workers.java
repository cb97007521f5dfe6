package dev.crowfoot.internal.rpc;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Short-lived daemon threads for what blocks: files, name look-ups and token requests. */
final class Workers implements Executor {
  private static final int THREADS = 4;

  private final ThreadPoolExecutor pool =
      new ThreadPoolExecutor(
          THREADS,
          THREADS,
          1,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          task -> {
            Thread thread = new Thread(task, "crowfoot-worker");
            thread.setDaemon(true);
            return thread;
          });

  Workers() {
    pool.allowCoreThreadTimeOut(true);
  }

  <T> CompletableFuture<T> supply(Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(work, pool);
    } catch (RejectedExecutionException e) {
      return CompletableFuture.failedFuture(Failures.closed());
    }
  }

  /**
   * Runs a task, such as a look-up for gRPC, whose result is useless once the database is closed.
   */
  @Override
  public void execute(Runnable task) {
    try {
      pool.execute(task);
    } catch (RejectedExecutionException e) {
      // Nobody waits for the answer.
    }
  }

  void close() {
    pool.shutdown();
  }
}
