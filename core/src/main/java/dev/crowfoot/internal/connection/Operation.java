package dev.crowfoot.internal.connection;

import dev.crowfoot.RetryEvent;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.observe.Observer;
import dev.crowfoot.internal.settings.SettingValues;
import dev.crowfoot.internal.transaction.Execution;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One call on a connection, from its submission to its outcome. */
class Operation<T> implements Execution {
  /** What a failure means for the transaction around it. */
  enum Role {
    /** The caller may have queued more behind it, so the transaction becomes rollback-only. */
    STATEMENT,
    /** As a statement, and it opens that transaction if there is none. */
    BEGIN,
    /** The caller sees the failure before going on. */
    MAY_FAIL,
    /** It ends a transaction or only looks, so it runs even if it was cancelled while waiting. */
    CONTROL,
    /** No caller is waiting for it. */
    INTERNAL
  }

  private enum State {
    OPEN,
    /** Its future was cancelled, so the caller has been told that it failed. */
    ABANDONED,
    COMMITTING,
    FINISHED
  }

  /** How long a commit that has been sent may still take to give its true outcome. */
  private static final Duration CANCEL_GRACE = Duration.ofSeconds(1);

  /** Completes in the connection's context, in the order of submission. */
  final CompletableFuture<T> result = new CompletableFuture<>();

  Role role;
  Observer.@Nullable Span span;

  /** The thread that blocks on it, if one does. */
  @Nullable Thread waiter;

  /** The runner or script that this operation commits for. */
  @Nullable Operation<?> parent;

  /** The operation whose call carries this one too. */
  @Nullable Operation<?> carrier;

  /** Whether some of it may stay after a stop, so that its caller must hear the true outcome. */
  boolean takesEffectInParts;

  final ConnectionCore core;
  private final Function<Operation<T>, CompletableFuture<T>> body;
  private final Scope scope;
  private final AtomicReference<State> state = new AtomicReference<>(State.OPEN);
  private SettingValues settings = SettingValues.DEFAULTS;
  private @Nullable SpannerException stopRequest;
  private volatile boolean wasAbandoned;

  Operation(ConnectionCore core, Role role, Function<Operation<T>, CompletableFuture<T>> body) {
    this.core = core;
    this.role = role;
    this.body = body;
    this.scope = new Scope(core.context(), core.scheduler());
  }

  static SpannerException cancelledError() {
    return Errors.cancelled("The statement was cancelled.");
  }

  /** Queues it. Any thread may call this. */
  void submit() {
    core.context().execute(() -> core.queue.add(this));
  }

  CompletableFuture<T> start() {
    if (isStopped() && !runsEvenIfStopped()) {
      return CompletableFuture.failedFuture(stopRequest == null ? cancelledError() : stopRequest);
    }
    return Futures.attempt(() -> body.apply(this));
  }

  boolean runsEvenIfStopped() {
    return role == Role.CONTROL;
  }

  /** Fixes the settings that it runs under, and starts its timeout. */
  void configure(SettingValues values) {
    settings = values;
    scope.limit(values.get(Settings.STATEMENT_TIMEOUT));
  }

  /** Returns false if the caller has already been told that it was cancelled. */
  boolean finish() {
    wasAbandoned = state.getAndSet(State.FINISHED) == State.ABANDONED;
    return !wasAbandoned;
  }

  /** Returns, once it has finished, whether {@link #abandon} came first. */
  boolean wasAbandoned() {
    return wasAbandoned;
  }

  /** Stops it. The caller still gets its true outcome. Any thread may call this. */
  void interrupt() {
    core.context().execute(() -> stop(cancelledError()));
  }

  /** As {@link #interrupt}, and returns whether it is now certain not to commit. */
  boolean abandon() {
    boolean abandoned = !takesEffectInParts && state.compareAndSet(State.OPEN, State.ABANDONED);
    interrupt();
    return abandoned;
  }

  boolean isStopped() {
    return stopRequest != null || state.get() == State.ABANDONED;
  }

  void stop(SpannerException why) {
    stop(why, CANCEL_GRACE);
  }

  void stop(SpannerException why, Duration commitGrace) {
    if (state.get() == State.FINISHED) {
      return;
    }
    stopRequest = stopRequest == null ? why : stopRequest;
    if (state.get() == State.COMMITTING && !commitGrace.isZero()) {
      core.scheduler()
          .schedule(commitGrace, () -> core.context().execute(() -> stop(why, Duration.ZERO)));
    } else {
      scope.stop(why);
      if (carrier != null) {
        carrier.stop(why);
      }
      core.queue.makeWayFor(this, why);
    }
  }

  @Override
  public Scope scope() {
    return scope;
  }

  @Override
  public SettingValues settings() {
    return settings;
  }

  @Override
  public void enterCommit() {
    if (parent != null) {
      parent.enterCommit();
    }
    if (stopRequest != null
        || state.compareAndExchange(State.OPEN, State.COMMITTING) == State.ABANDONED) {
      throw stopRequest == null ? cancelledError() : stopRequest;
    }
  }

  @Override
  public void leaveCommit() {
    if (parent != null) {
      parent.leaveCommit();
    }
    state.compareAndSet(State.COMMITTING, State.OPEN);
    if (stopRequest != null) {
      scope.stop(stopRequest);
    }
  }

  @Override
  public void onRetry(RetryEvent event) {
    if (span != null) {
      span.retry(event.kind().name(), event.attempt());
    }
    core.announce(event);
  }
}
