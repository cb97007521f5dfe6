package dev.crowfoot.internal.concurrent;

import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import java.util.function.Supplier;

/** The few shapes of future that the JDK lacks. */
public final class Futures {
  private Futures() {}

  /** Returns a future that has succeeded. */
  public static CompletableFuture<Void> done() {
    return CompletableFuture.completedFuture(null);
  }

  /** Runs {@code work}, and turns anything that it throws into a failed future. */
  public static <T> CompletableFuture<T> attempt(Supplier<CompletableFuture<T>> work) {
    try {
      return work.get();
    } catch (RuntimeException | Error e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  /** Goes on with {@code recovery} if {@code future} fails. */
  public static <T> CompletableFuture<T> recover(
      CompletableFuture<T> future, Function<SpannerException, CompletableFuture<T>> recovery) {
    return future.exceptionallyCompose(error -> recovery.apply(Errors.from(error)));
  }

  /** Fails with {@code error} once {@code cleanUp} has ended, however it ends. */
  public static <T> CompletableFuture<T> failAfter(CompletableFuture<?> cleanUp, Throwable error) {
    CompletableFuture<T> failed = new CompletableFuture<>();
    cleanUp.whenComplete((value, ignored) -> failed.completeExceptionally(error));
    return failed;
  }

  /**
   * Blocks until {@code future} ends, and throws its error with the caller's stack. An interrupt
   * runs {@code cancel} and the wait goes on, because only the work knows its true outcome. The
   * thread stays interrupted.
   */
  public static <T> T join(CompletableFuture<T> future, Runnable cancel) {
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return future.get();
        } catch (InterruptedException e) {
          interrupted = true;
          cancel.run();
        } catch (ExecutionException e) {
          SpannerException error = Errors.from(e);
          error.fillInStackTrace();
          throw error;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
