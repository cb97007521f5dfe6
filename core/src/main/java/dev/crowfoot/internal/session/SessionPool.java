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
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Regular sessions: made on demand up to a bound, reused last in first out, and kept alive. Those
 * who wait are served in order. The lock guards only the books; calls are made, and waiters woken,
 * in the context.
 */
final class SessionPool {
  private static final int MAX_BATCH = 100;
  private static final Duration PING_CHECK = Duration.ofMinutes(10);

  /** The server drops a session that has been idle for an hour. */
  private static final long PING_AFTER_NANOS = Duration.ofMinutes(30).toNanos();

  private record Idle(RoutedSession session, long since) {}

  private record Waiter(Purpose purpose, CompletableFuture<Lease> lease) {}

  private final Rpc rpc;
  private final SessionCalls calls;
  private final SerialContext context;
  private final Scheduler scheduler;
  private final int min;
  private final int max;
  private final Duration waitTimeout;

  private final Set<RoutedSession> sessions = new HashSet<>();
  private final ArrayDeque<Idle> idle = new ArrayDeque<>();
  private final Set<PooledLease> leases = new HashSet<>();
  private final Set<Waiter> waiters = new LinkedHashSet<>();
  private int creating;
  private boolean closed;

  // Used in the context only.
  private @Nullable Cancellable pingTimer;

  SessionPool(
      Rpc rpc,
      SessionCalls calls,
      DatabaseOptions options,
      SerialContext context,
      Scheduler scheduler) {
    this.rpc = rpc;
    this.calls = calls;
    this.context = context;
    this.scheduler = scheduler;
    this.max = Math.max(1, options.get(Settings.MAX_SESSIONS));
    this.min = Math.min(max, options.get(Settings.MIN_SESSIONS));
    Duration timeout = options.get(Settings.SESSION_WAIT_TIMEOUT);
    this.waitTimeout = timeout.isZero() ? Settings.SESSION_WAIT_TIMEOUT.defaultValue() : timeout;
  }

  CompletableFuture<Lease> lease(Purpose purpose, Scope scope) {
    Waiter waiter;
    synchronized (this) {
      if (closed) {
        return CompletableFuture.failedFuture(Failures.closed());
      }
      Idle newest = idle.pollLast();
      if (newest != null) {
        return CompletableFuture.completedFuture(lend(newest.session(), purpose));
      }
      waiter = new Waiter(purpose, new CompletableFuture<>());
      waiters.add(waiter);
    }
    limitWait(waiter);
    context.execute(this::grow);
    return Futures.recover(
        scope.await(waiter.lease()),
        error -> CompletableFuture.failedFuture(withdraw(waiter, error)));
  }

  /** Takes in a session that was made elsewhere. Called in the context. */
  void adopt(SessionCalls.Created session) {
    admit(List.of(session), 0);
  }

  void giveBack(PooledLease lease) {
    synchronized (this) {
      if (!leases.remove(lease)) {
        return;
      }
    }
    offer(lease.routed, true);
  }

  /**
   * Drops a session that the server has lost, and the idle ones with it: they have most likely gone
   * the same way, and a caller would otherwise have to fail on each in turn.
   */
  void onLost(RoutedSession session) {
    List<RoutedSession> suspects;
    synchronized (this) {
      if (!sessions.remove(session)) {
        return;
      }
      leases.removeIf(lease -> lease.routed == session);
      suspects = idle.stream().map(Idle::session).filter(sessions::remove).toList();
      idle.clear();
    }
    context.execute(
        () -> {
          suspects.forEach(calls::delete);
          grow();
        });
  }

  /** Fails the waiters and deletes every session, leased or not. Called in the context. */
  void close() {
    List<RoutedSession> doomed;
    List<Waiter> refused;
    synchronized (this) {
      closed = true;
      doomed = List.copyOf(sessions);
      refused = List.copyOf(waiters);
      sessions.clear();
      idle.clear();
      leases.clear();
      waiters.clear();
    }
    if (pingTimer != null) {
      pingTimer.cancel();
    }
    doomed.forEach(calls::delete);
    refused.forEach(waiter -> waiter.lease().completeExceptionally(Failures.closed()));
  }

  /** Gives a free session to the first waiter, or else puts it on top of the idle ones or below. */
  private void offer(RoutedSession session, boolean onTop) {
    Waiter waiter;
    PooledLease lease;
    synchronized (this) {
      if (!sessions.contains(session)) {
        return;
      }
      if (waiters.isEmpty()) {
        Idle entry = new Idle(session, scheduler.nanoTime());
        if (onTop) {
          idle.addLast(entry);
        } else {
          idle.addFirst(entry);
        }
        return;
      }
      waiter = waiters.iterator().next();
      waiters.remove(waiter);
      lease = lend(session, waiter.purpose());
    }
    // Through the context, so that a chain of waiters who each release at once stays flat.
    context.execute(
        () -> {
          if (!waiter.lease().complete(lease)) {
            lease.release();
          }
        });
  }

  private PooledLease lend(RoutedSession session, Purpose purpose) {
    PooledLease lease = new PooledLease(this, session, purpose, scheduler.nanoTime());
    leases.add(lease);
    return lease;
  }

  private void limitWait(Waiter waiter) {
    Cancellable timer =
        scheduler.schedule(waitTimeout, () -> context.execute(() -> onWaitTimeout(waiter)));
    waiter.lease().whenComplete((lease, error) -> timer.cancel());
  }

  private void onWaitTimeout(Waiter waiter) {
    if (waiter.lease().isDone()) {
      return;
    }
    String holders = holdersIfExhausted();
    if (holders == null) {
      // It waits for a creation, which has a deadline and a better error of its own.
      limitWait(waiter);
    } else {
      waiter
          .lease()
          .completeExceptionally(
              Errors.limit("No session came free in " + waitTimeout.toMillis() + " ms." + holders));
    }
  }

  /** Ends a wait that failed, and returns its error. A lease that came too late goes back. */
  private SpannerException withdraw(Waiter waiter, SpannerException error) {
    synchronized (this) {
      waiters.remove(waiter);
    }
    if (!waiter.lease().completeExceptionally(error)) {
      waiter.lease().thenAccept(Lease::release);
    }
    String holders = error.code() == ErrorCode.DEADLINE_EXCEEDED ? holdersIfExhausted() : null;
    return holders == null ? error : new SpannerException(error.code(), error.detail() + holders);
  }

  private synchronized @Nullable String holdersIfExhausted() {
    if (sessions.size() < max) {
      return null;
    }
    long now = scheduler.nanoTime();
    long longest = leases.stream().mapToLong(lease -> now - lease.since()).max().orElse(0);
    return " All "
        + max
        + " sessions are in use: "
        + count(Purpose.READ_WRITE)
        + " by read/write transactions, "
        + count(Purpose.READ_ONLY)
        + " by read-only transactions or open results, and "
        + count(Purpose.PARTITIONED)
        + " by partitioned work. The oldest has been held for "
        + Duration.ofNanos(longest).toSeconds()
        + " s. Close results and end transactions, or raise maxSessions.";
  }

  private long count(Purpose purpose) {
    return leases.stream().filter(lease -> lease.purpose() == purpose).count();
  }

  private void grow() {
    for (int batch = reserveBatch(); batch > 0; batch = reserveBatch()) {
      int count = batch;
      calls
          .createRegular(count)
          .whenComplete(
              (created, error) -> {
                if (error == null) {
                  admit(created, count);
                } else {
                  onCreationFailed(count, Errors.from(error));
                }
              });
    }
  }

  private synchronized int reserveBatch() {
    int wanted = Math.max(waiters.size(), min - sessions.size()) - creating;
    int room = max - sessions.size() - creating;
    int count = closed ? 0 : Math.max(0, Math.min(MAX_BATCH, Math.min(wanted, room)));
    creating += count;
    return count;
  }

  private void admit(List<SessionCalls.Created> created, int reserved) {
    synchronized (this) {
      creating -= reserved;
    }
    for (SessionCalls.Created made : created) {
      RoutedSession session = new RoutedSession(rpc, made.name(), made.channel());
      if (!register(session)) {
        calls.delete(session);
        continue;
      }
      offer(session, true);
      if (pingTimer == null) {
        schedulePings();
      }
    }
    grow();
  }

  private synchronized boolean register(RoutedSession session) {
    return !closed && sessions.size() < max && sessions.add(session);
  }

  /** Fails the waiters for whom no other creation is under way. The next lease tries afresh. */
  private void onCreationFailed(int reserved, SpannerException error) {
    List<Waiter> refused;
    synchronized (this) {
      creating -= reserved;
      refused = waiters.stream().skip(creating).toList();
      refused.forEach(waiters::remove);
    }
    refused.forEach(waiter -> waiter.lease().completeExceptionally(error));
  }

  private void schedulePings() {
    pingTimer = scheduler.schedule(PING_CHECK, () -> context.execute(this::pingIdle));
  }

  private void pingIdle() {
    List<RoutedSession> due = new ArrayList<>();
    synchronized (this) {
      if (closed) {
        return;
      }
      long now = scheduler.nanoTime();
      idle.removeIf(entry -> now - entry.since() >= PING_AFTER_NANOS && due.add(entry.session()));
    }
    schedulePings();
    for (RoutedSession session : due) {
      calls.ping(session).whenComplete((reply, error) -> onPinged(session, error));
    }
  }

  private void onPinged(RoutedSession session, @Nullable Throwable error) {
    if (error != null && Failures.isSessionLost(Errors.from(error))) {
      onLost(session);
    } else {
      offer(session, false);
    }
  }
}
