package dev.crowfoot.internal.transaction;

import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.rpc.Failures;
import dev.crowfoot.internal.session.Lease;
import dev.crowfoot.internal.session.Purpose;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Moves work that has shown its caller nothing yet off a session that cannot serve it. */
final class SessionLoss {
  private SessionLoss() {}

  /** Returns whether {@code error} is the session's fault. */
  static boolean needsAnother(
      Backend backend, Lease lease, Purpose purpose, SpannerException error) {
    return Failures.isSessionLost(error)
        || (lease.multiplexed() && backend.sessions.fallBack(purpose, error));
  }

  /**
   * Runs {@code work} on a lease that it must {@link #note} and release, and again on another if
   * need be.
   */
  static <T> CompletableFuture<T> withLease(
      Backend backend, Purpose purpose, Scope scope, Function<Lease, CompletableFuture<T>> work) {
    return withLease(backend, purpose, scope, work, 0);
  }

  private static <T> CompletableFuture<T> withLease(
      Backend backend,
      Purpose purpose,
      Scope scope,
      Function<Lease, CompletableFuture<T>> work,
      int losses) {
    return backend
        .sessions
        .lease(purpose, scope)
        .thenCompose(
            lease ->
                Futures.recover(
                    work.apply(lease),
                    error -> {
                      if (!needsAnother(backend, lease, purpose, error)
                          || losses == Attempts.MAX_SESSION_LOSSES) {
                        throw error;
                      }
                      return withLease(backend, purpose, scope, work, losses + 1);
                    }));
  }

  /** Retires the session if {@code error} says that it has expired. Call it before the release. */
  static SpannerException note(Lease lease, SpannerException error) {
    if (Failures.isSessionLost(error)) {
      lease.lost();
    }
    return error;
  }
}
