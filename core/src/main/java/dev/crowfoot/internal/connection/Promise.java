package dev.crowfoot.internal.connection;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;

/** The future that a user holds for an operation. Giving up on it stops the operation. */
final class Promise<T> extends CompletableFuture<T> {
  private final Operation<?> operation;

  Promise(Operation<?> operation) {
    this.operation = operation;
  }

  /** Cancels only while that is certain to mean that nothing is committed. */
  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    return isDone() ? isCancelled() : operation.abandon() && super.cancel(mayInterruptIfRunning);
  }

  /** This is how {@link #orTimeout} gives up, so it follows the same rule as a cancel. */
  @Override
  public boolean completeExceptionally(Throwable error) {
    Objects.requireNonNull(error);
    return !isDone() && operation.abandon() && super.completeExceptionally(error);
  }

  /** Delivers the operation's own failure, which must not overtake a cancel that has taken hold. */
  void fail(Throwable error) {
    if (!operation.wasAbandoned()) {
      super.completeExceptionally(error);
    }
  }
}
