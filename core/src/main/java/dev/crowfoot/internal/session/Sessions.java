package dev.crowfoot.internal.session;

import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.Cancellable;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.concurrent.Scheduler;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.concurrent.SerialContext;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.rpc.Failures;
import dev.crowfoot.internal.rpc.Rpc;
import java.time.Duration;
import java.util.Collections;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The sessions of one database: a multiplexed one, or a pool for the work that the server does not
 * take on one. Thread-safe.
 */
public final class Sessions {
  private static final Duration RENEW_AFTER = Duration.ofDays(7);
  private static final Duration RENEW_AGAIN_AFTER = Duration.ofMinutes(10);

  private final Rpc rpc;
  private final DatabaseOptions options;
  private final Scheduler scheduler;
  private final SerialContext context = new SerialContext();
  private final SessionCalls calls;
  private final SessionPool pool;
  private final Set<Purpose> pooled = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean closing = new AtomicBoolean();
  private final CompletableFuture<Void> closed = new CompletableFuture<>();
  private volatile @Nullable MultiplexedSession shared;

  // Used in the context only.
  private @Nullable CompletableFuture<Void> creation;
  private @Nullable Cancellable renewal;

  /** Makes no call: the first lease does. */
  public Sessions(Rpc rpc, DatabaseOptions options, Scheduler scheduler) {
    this.rpc = rpc;
    this.options = options;
    this.scheduler = scheduler;
    this.calls = new SessionCalls(rpc, options, context, scheduler);
    this.pool = new SessionPool(rpc, calls, options, context, scheduler);
  }

  /** Leases a session. The future is already complete if one is at hand. */
  public CompletableFuture<Lease> lease(Purpose purpose, Scope scope) {
    if (closing.get()) {
      return CompletableFuture.failedFuture(Failures.closed());
    }
    if (pooled.contains(purpose)) {
      return pool.lease(purpose, scope);
    }
    MultiplexedSession session = shared;
    if (session != null && !session.isLost()) {
      return session.lease();
    }
    return awaitSession(scope).thenCompose(ignored -> lease(purpose, scope));
  }

  /** Waits until {@code autoConfigEmulator}, if it is on, has made sure of the database. */
  public CompletableFuture<Void> ensureDatabase(Scope scope) {
    return options.get(Settings.AUTO_CONFIG_EMULATOR) ? awaitSession(scope) : Futures.done();
  }

  /**
   * Returns whether {@code error}, from a call on a multiplexed session, says that the server takes
   * this kind of work on regular sessions only. If so, the next lease for it is a regular one.
   */
  public boolean fallBack(Purpose purpose, SpannerException error) {
    String message = error.detail();
    boolean refused =
        error.code() == ErrorCode.UNIMPLEMENTED
            && message.contains("not supported with multiplexed sessions")
            && (message.contains("Transaction type") || message.contains("Partitioned operations"));
    if (refused) {
      pooled.add(purpose);
    }
    return refused;
  }

  /** Fails those who wait and deletes the regular sessions. It ends within a few seconds. */
  public CompletableFuture<Void> close() {
    if (closing.compareAndSet(false, true)) {
      context.execute(
          () -> {
            cancelRenewal();
            if (creation != null) {
              creation.completeExceptionally(Failures.closed());
            }
            calls.close(pool::close).whenComplete((ignored, error) -> closed.complete(null));
          });
    }
    return closed;
  }

  /** Waits until there is a multiplexed session, or it is known that the server gives none. */
  private CompletableFuture<Void> awaitSession(Scope scope) {
    CompletableFuture<Void> settled = new CompletableFuture<>();
    context.execute(
        () -> {
          MultiplexedSession session = shared;
          if (pooled.size() == Purpose.values().length || (session != null && !session.isLost())) {
            settled.complete(null);
          } else {
            create().whenComplete((ignored, error) -> settle(settled, error));
          }
        });
    return scope.await(settled);
  }

  /** Starts a creation, or joins the one under way. A failed one is never reused. */
  private CompletableFuture<Void> create() {
    if (closing.get()) {
      return CompletableFuture.failedFuture(Failures.closed());
    }
    if (creation != null && !creation.isDone()) {
      return creation;
    }
    CompletableFuture<Void> started = new CompletableFuture<>();
    creation = started;
    Futures.recover(
            Futures.attempt(calls::createMultiplexed).thenAccept(this::adopt), this::refused)
        .whenComplete((ignored, error) -> settle(started, error));
    return started;
  }

  private void adopt(SessionCalls.Created session) {
    if (session.multiplexed()) {
      shared = new MultiplexedSession(rpc, session.name());
      renewAfter(RENEW_AFTER);
    } else {
      pool.adopt(session);
      Collections.addAll(pooled, Purpose.values());
    }
  }

  private CompletableFuture<Void> refused(SpannerException error) {
    if (error.code() != ErrorCode.UNIMPLEMENTED) {
      return CompletableFuture.failedFuture(error);
    }
    Collections.addAll(pooled, Purpose.values());
    return Futures.done();
  }

  private void renewAfter(Duration delay) {
    cancelRenewal();
    if (!closing.get()) {
      renewal = scheduler.schedule(delay, () -> context.execute(this::renew));
    }
  }

  /** The old session stays in use until the new one is there, and by its transactions after. */
  private void renew() {
    create()
        .whenComplete(
            (ignored, error) -> {
              if (error != null) {
                renewAfter(RENEW_AGAIN_AFTER);
              }
            });
  }

  private void cancelRenewal() {
    if (renewal != null) {
      renewal.cancel();
      renewal = null;
    }
  }

  private static void settle(CompletableFuture<Void> future, @Nullable Throwable error) {
    if (error == null) {
      future.complete(null);
    } else {
      future.completeExceptionally(Errors.from(error));
    }
  }
}
