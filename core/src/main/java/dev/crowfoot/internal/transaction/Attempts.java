package dev.crowfoot.internal.transaction;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.ResultChangedException;
import dev.crowfoot.RetryEvent;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.Backoff;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.concurrent.Scheduler;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.concurrent.SerialContext;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.session.Lease;
import dev.crowfoot.internal.session.Purpose;
import dev.crowfoot.internal.settings.SettingValues;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The tries of one read/write transaction: their session, their deadline, and the waits between.
 */
public final class Attempts {
  private static final long MAX_RETRY_NANOS = Duration.ofHours(24).toNanos();
  // Above the size of any pool, all of whose sessions may have expired together.
  static final int MAX_SESSION_LOSSES = 1000;

  // A function that replays a query of the time, for a savepoint, would fail at every try.
  private static final int MAX_CHANGED_RESULTS = 10;

  private final Backend backend;
  private final SerialContext context;
  private final long start;
  private final long timeoutNanos;

  private @Nullable Lease lease;
  private @Nullable Attempt current;
  private CompletableFuture<Void> rollback = Futures.done();
  private byte @Nullable [] abortedId;
  private boolean alwaysExplicit;
  private boolean nextExplicit;
  private boolean lostSession;
  private int sessionLosses;
  private int retries;
  private int changedResults;
  private @Nullable Backoff backoff;
  private @Nullable SpannerException unretriedAbort;
  private boolean closed;

  /** Starts the transaction's clock. No call is made yet. */
  public Attempts(Host host, SettingValues settings) {
    this.backend = host.backend();
    this.context = host.context();
    this.start = backend.scheduler.nanoTime();
    this.timeoutNanos = Scheduler.nanos(settings.get(Settings.TRANSACTION_TIMEOUT));
  }

  /**
   * Runs {@code once} again for as long as it ends in an abort, then ends the transaction.
   *
   * @param abortOf gives the abort behind a failure, or null if the failure is final
   */
  public <T> CompletableFuture<T> repeat(
      Execution execution,
      Supplier<CompletableFuture<T>> once,
      Function<SpannerException, @Nullable SpannerException> abortOf) {
    limit(execution.scope());
    CompletableFuture<T> tries = repeatAfter(null, execution, once, abortOf);
    return tries
        .handle(
            (value, error) -> {
              CompletableFuture<Void> ended = close();
              // The wait lets the caller's next transaction find the locks free.
              return error == null
                  ? tries
                  : Futures.<T>failAfter(execution.scope().await(ended), Errors.from(error));
            })
        .thenCompose(Function.identity());
  }

  /** Returns, once, the abort that a transaction on these attempts gave up on. */
  public @Nullable SpannerException takeAbort() {
    SpannerException abort = unretriedAbort;
    unretriedAbort = null;
    return abort;
  }

  void noteAbort(SpannerException abort) {
    if (!(abort instanceof ResultChangedException) || ++changedResults < MAX_CHANGED_RESULTS) {
      unretriedAbort = abort;
    }
  }

  void limit(Scope scope) {
    if (timeoutNanos > 0) {
      scope.limitTo(start + timeoutNanos);
    }
  }

  /** Returns the time until the transaction's deadline, or null if it has none. */
  @Nullable Duration timeLeft() {
    return timeoutNanos == 0
        ? null
        : Duration.ofNanos(start + timeoutNanos - backend.scheduler.nanoTime());
  }

  int retries() {
    return retries;
  }

  /** Returns the attempt in progress, if it has an id. */
  @Nullable Attempt begun() {
    return current != null && current.id() != null ? current : null;
  }

  boolean hasLostSession() {
    return current == null ? lostSession : current.fate() == Attempt.Fate.SESSION_LOST;
  }

  /** From now on, no statement carries the begin. */
  void beginExplicitly() {
    alwaysExplicit = true;
  }

  /**
   * Returns the attempt in progress, or a new one.
   *
   * @param forStatement false if only a commit follows, which begins with its mutation key
   */
  CompletableFuture<Attempt> current(Scope scope, SettingValues settings, boolean forStatement) {
    if (current != null) {
      return CompletableFuture.completedFuture(current);
    }
    CompletableFuture<Lease> leased =
        lease == null
            ? backend.sessions.lease(Purpose.READ_WRITE, scope)
            : CompletableFuture.completedFuture(lease);
    return leased.thenCompose(
        granted -> {
          if (closed) {
            granted.release();
            throw Errors.cancelled("The transaction has ended.");
          }
          lease = granted;
          Attempt attempt = new Attempt(backend, context, granted, settings, abortedId);
          current = attempt;
          boolean explicit =
              alwaysExplicit
                  || nextExplicit
                  || settings.get(Settings.BEGIN_TRANSACTION_OPTION)
                      == Settings.BeginTransactionOption.EXPLICIT_BEGIN;
          return forStatement && explicit
              ? attempt.begin(scope, null).thenApply(ignored -> attempt)
              : CompletableFuture.completedFuture(attempt);
        });
  }

  /** Gives up the attempt in progress and returns its rollback, which never fails. */
  CompletableFuture<Void> abandon() {
    Attempt attempt = current;
    if (attempt == null) {
      return rollback;
    }
    current = null;
    lostSession = attempt.fate() == Attempt.Fate.SESSION_LOST;
    // Without an id, a retry would have nothing to inherit its place in the lock queue from.
    nextExplicit = attempt.id() == null && !lostSession;
    if (attempt.fate() == Attempt.Fate.ABORTED && attempt.id() != null) {
      abortedId = attempt.id();
    }
    rollback = attempt.abandon();
    if (lostSession) {
      abortedId = null;
      releaseLease();
    }
    return rollback;
  }

  /** Waits until the next attempt may start. Fails with {@code abort} if none may. */
  CompletableFuture<Void> pause(@Nullable SpannerException abort, Scope scope) {
    CompletableFuture<Void> ended = scope.await(abandon());
    if (abort == null) {
      return ended;
    }
    if (lostSession) {
      return ++sessionLosses > MAX_SESSION_LOSSES
          ? CompletableFuture.failedFuture(
              new SpannerException(
                  ErrorCode.UNAVAILABLE, "Spanner keeps losing this transaction's session.", abort))
          : ended;
    }
    retries++;
    if (backoff == null) {
      backoff = Backoff.afterAbort(backend.scheduler);
    }
    Duration delay = backoff.next(abort);
    return ended.thenCompose(ignored -> scope.sleep(delay));
  }

  CompletableFuture<Void> close() {
    closed = true;
    CompletableFuture<Void> ended = abandon();
    releaseLease();
    return ended;
  }

  private <T> CompletableFuture<T> repeatAfter(
      @Nullable RetryEvent retry,
      Execution execution,
      Supplier<CompletableFuture<T>> once,
      Function<SpannerException, @Nullable SpannerException> abortOf) {
    CompletableFuture<T> tried =
        retry == null
            ? Futures.attempt(once)
            : pause(retry.cause(), execution.scope())
                .thenCompose(ignored -> once.get())
                .thenApply(
                    value -> {
                      execution.onRetry(
                          new RetryEvent(
                              RetryEvent.Kind.SUCCEEDED, retry.attempt(), retry.cause()));
                      return value;
                    });
    return Futures.recover(
        tried,
        error -> {
          SpannerException abort = abortOf.apply(error);
          if (retry != null) {
            RetryEvent.Kind kind =
                abort == null ? RetryEvent.Kind.FAILED : RetryEvent.Kind.ABORTED_AGAIN;
            execution.onRetry(new RetryEvent(kind, retry.attempt(), abort == null ? error : abort));
          }
          if (abort == null || backend.scheduler.nanoTime() - start > MAX_RETRY_NANOS) {
            throw error;
          }
          RetryEvent next =
              new RetryEvent(
                  RetryEvent.Kind.STARTED, retry == null ? 1 : retry.attempt() + 1, abort);
          execution.onRetry(next);
          return repeatAfter(next, execution, once, abortOf);
        });
  }

  private void releaseLease() {
    if (lease != null) {
      lease.release();
      lease = null;
    }
  }
}
