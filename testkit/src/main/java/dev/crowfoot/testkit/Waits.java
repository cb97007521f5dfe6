package dev.crowfoot.testkit;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Waiting with a deadline, which fails the test when it passes. */
final class Waits {
  static final Duration LIMIT = Duration.ofSeconds(30);

  private Waits() {}

  static <T> T get(CompletableFuture<T> future, Supplier<String> what) {
    try {
      return future.get(LIMIT.toSeconds(), TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      throw new AssertionError("Waited " + LIMIT.toSeconds() + " s for " + what.get(), e);
    } catch (ExecutionException e) {
      throw new AssertionError("Failed while waiting for " + what.get(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError("Interrupted while waiting for " + what.get(), e);
    }
  }

  /** Returns whether the condition came true within the limit. */
  static boolean until(BooleanSupplier condition, Duration limit) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > limit.toNanos() || Thread.currentThread().isInterrupted()) {
        return false;
      }
      LockSupport.parkNanos(1_000_000);
    }
    return true;
  }
}
