package dev.crowfoot.internal.transaction;

import dev.crowfoot.CommitResult;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Mutation;
import dev.crowfoot.ResultChangedException;
import dev.crowfoot.RetryEvent;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Staleness;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.result.Cursor;
import dev.crowfoot.internal.settings.SettingValues;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A read/write transaction as its caller sees it, over as many attempts as it takes. One replay of
 * its log serves an abort, a failed first statement and a rollback to a savepoint.
 */
public final class ReadWriteTransaction implements Transaction, RowsEntry.Listener {
  private enum State {
    /** The attempt in progress, if any, has run exactly what the log holds. */
    LIVE,
    /** The log must be replayed on a new attempt before anything else runs. */
    STALE,
    /** Committed, rolled back or failed: no call will follow. */
    ENDED
  }

  private static final int MAX_REPLAYS = 50;
  // The emulator aborts every transaction that meets another.
  private static final int MAX_REPLAYS_ON_EMULATOR = 2500;
  // Spanner may abort a transaction that has been idle for ten seconds.
  private static final Duration KEEP_ALIVE_INTERVAL = Duration.ofSeconds(8);
  private static final String KEEP_ALIVE_TAG = "connection.transaction-keep-alive";

  private final Host host;
  private final SettingValues settings;
  private final Attempts attempts;
  private final boolean ownsAttempts;
  private final TransactionLog log = new TransactionLog();
  private final MutationBuffer mutations = new MutationBuffer();
  private final Alarm timeout;
  private final Alarm keepAlive;

  private State state = State.LIVE;
  private @Nullable SpannerException abort;
  private @Nullable SpannerException firstStatementError;
  private @Nullable SpannerException fatal;
  private @Nullable SpannerException failure;
  private @Nullable Scope running;
  private boolean recoveryQueued;
  private CompletableFuture<Void> rollback = Futures.done();

  /** Makes no call. A runner passes its {@code shared} attempts, which outlive this transaction. */
  public ReadWriteTransaction(Host host, SettingValues settings, @Nullable Attempts shared) {
    this.host = host;
    this.settings = settings;
    this.ownsAttempts = shared == null;
    this.attempts = shared == null ? new Attempts(host, settings) : shared;
    this.timeout = new Alarm(host);
    this.keepAlive = new Alarm(host);
    Duration timeLeft = attempts.timeLeft();
    if (timeLeft != null) {
      timeout.set(
          timeLeft,
          () -> {
            SpannerException error =
                new SpannerException(
                    ErrorCode.DEADLINE_EXCEEDED,
                    "The transaction ran past its transaction_timeout.");
            interrupt(error);
            failure = error;
          });
    }
  }

  @Override
  public CompletableFuture<Outcome> fetch(
      RowRequest request, Delivery delivery, Execution execution) {
    Scope scope = execution.scope();
    if (runsOutside(request)) {
      attempts.limit(scope);
      return SingleRead.fetch(host.backend(), request, Staleness.STRONG, delivery, scope);
    }
    if (request.isPlan()) {
      return plan(request, delivery, execution);
    }
    return run(
        execution,
        true,
        attempt ->
            attempt
                .fetch(request, delivery, scope, false)
                .handle(
                    (fetched, thrown) -> {
                      RowsEntry entry = new RowsEntry(request, delivery, this);
                      if (thrown == null) {
                        log.add(entry);
                        return entry.opened(fetched, scope.context());
                      }
                      SpannerException error = Errors.from(thrown);
                      if (StatementErrors.isDefinite(error)) {
                        entry.onEnd(error);
                        record(entry, error, attempt);
                      }
                      throw error;
                    }));
  }

  @Override
  public CompletableFuture<Counts> update(
      List<Sql> statements, boolean asBatch, Execution execution) {
    return run(
        execution,
        true,
        attempt ->
            attempt
                .update(statements, asBatch, execution.scope(), false)
                .thenApply(
                    counts -> {
                      record(UpdateEntry.of(statements, asBatch, counts), counts.error(), attempt);
                      return counts;
                    }));
  }

  @Override
  public CompletableFuture<CommitResult> write(List<Mutation> more, Execution execution) {
    mutations.add(more);
    return CompletableFuture.completedFuture(CommitResult.NONE);
  }

  @Override
  public CompletableFuture<Partitions> partition(Sql query, Execution execution) {
    throw Errors.precondition("A partitioned query needs autocommit or a read-only transaction.");
  }

  @Override
  public @Nullable SpannerException failure() {
    return failure;
  }

  @Override
  public void abandon(SpannerException cause) {
    log.forEachOpenCursor(cursor -> cursor.fail(cause));
    end();
  }

  @Override
  public Mark mark() {
    return new Mark(log.size(), mutations.count());
  }

  @Override
  public CompletableFuture<Void> rollbackTo(Mark mark) {
    mutations.truncate(mark.mutations());
    // Reads leave nothing to undo. Their locks stay, which is safe.
    if (!log.truncate(mark.statements())) {
      return Futures.done();
    }
    if (log.isReplayable()) {
      return invalidate(null);
    }
    SpannerException error =
        Limits.tooLarge("Keeping this transaction's statements for a savepoint");
    fail(error);
    return Futures.failAfter(rollback, error);
  }

  @Override
  public CompletableFuture<CommitResult> commit(Execution execution) {
    // From here only the commit's own deadline may end it: it alone knows the outcome.
    timeout.cancel();
    if (log.size() == 0 && mutations.count() == 0) {
      return end().thenApply(ignored -> CommitResult.NONE);
    }
    return run(execution, log.size() > 0, attempt -> attempt.commit(mutations, execution))
        .handle(
            (result, error) -> {
              CompletableFuture<Void> ended = end();
              return error == null
                  ? CompletableFuture.completedFuture(result)
                  : Futures.<CommitResult>failAfter(
                      execution.scope().await(ended), Errors.from(error));
            })
        .thenCompose(Function.identity());
  }

  @Override
  public CompletableFuture<Void> rollback() {
    return end();
  }

  @Override
  public void onStreamFailure(SpannerException error) {
    if (StatementErrors.isAbort(error) && mayReplay()) {
      invalidate(error);
    } else if (!StatementErrors.isDefinite(error)) {
      interrupt(error);
    }
  }

  @Override
  public void onStarved() {
    if (!recoveryQueued) {
      recoveryQueued = true;
      host.enqueue(
          execution -> {
            recoveryQueued = false;
            return state == State.STALE
                ? run(execution, true, attempt -> Futures.done())
                : Futures.done();
          });
    }
  }

  @Override
  public void onCancel(SpannerException why) {
    interrupt(why);
  }

  private boolean runsOutside(RowRequest request) {
    boolean delayed =
        settings.get(Settings.DELAY_TRANSACTION_START_UNTIL_FIRST_WRITE)
            && log.size() == 0
            && mutations.count() == 0;
    return !request.isDml() && (delayed || request.isPlan() || request.readsSystemSchema());
  }

  /** A plan changes nothing, so it is not logged, and so it must not be what carries the begin. */
  private CompletableFuture<Outcome> plan(RowRequest dml, Delivery delivery, Execution execution) {
    if (log.size() == 0 && attempts.begun() == null) {
      return new Autocommit(host).fetch(dml, delivery, execution);
    }
    Scope scope = execution.scope();
    return run(
        execution,
        true,
        attempt ->
            attempt
                .fetch(dml, delivery, scope, false)
                .thenApply(
                    fetched ->
                        Outcome.of(fetched, delivery, scope.context(), CommitResult.NONE, null)));
  }

  private void record(LogEntry entry, @Nullable SpannerException error, Attempt attempt) {
    log.add(entry);
    if (attempt.id() == null) {
      // The failure took the begin with it. What the caller learned from it must be inside what
      // commits, so it is repeated there, if the caller goes on.
      firstStatementError = error;
      attempts.beginExplicitly();
      invalidate(null);
    }
  }

  private <T> CompletableFuture<T> run(
      Execution execution, boolean hasStatement, Function<Attempt, CompletableFuture<T>> step) {
    attempts.limit(execution.scope());
    running = execution.scope();
    keepAlive.cancel();
    return untilNotAborted(execution, hasStatement, step)
        .whenComplete(
            (value, error) -> {
              running = null;
              if (state == State.LIVE && settings.get(Settings.KEEP_TRANSACTION_ALIVE)) {
                keepAlive.set(KEEP_ALIVE_INTERVAL, () -> host.enqueue(this::keepAlive));
              }
            });
  }

  private <T> CompletableFuture<T> untilNotAborted(
      Execution execution, boolean hasStatement, Function<Attempt, CompletableFuture<T>> step) {
    CompletableFuture<Attempt> ready =
        switch (state) {
          case LIVE -> attempts.current(execution.scope(), settings, hasStatement);
          case STALE -> replay(execution, hasStatement);
          case ENDED ->
              CompletableFuture.failedFuture(
                  Objects.requireNonNullElseGet(
                      fatal, () -> Errors.precondition("The transaction has ended.")));
        };
    return Futures.recover(
        ready.thenCompose(step),
        error -> {
          if (fatal != null) {
            throw fatal;
          }
          if (StatementErrors.isAbort(error) && mayReplay()) {
            invalidate(error);
            return untilNotAborted(execution, hasStatement, step);
          }
          // Only a statement's own definite error leaves us sure of what the transaction holds.
          if (ready.isCompletedExceptionally() || !StatementErrors.isDefinite(error)) {
            fail(error);
          }
          throw error;
        });
  }

  private boolean mayReplay() {
    return state != State.ENDED
        && log.isReplayable()
        && (settings.get(Settings.RETRY_ABORTS_INTERNALLY)
            || (log.size() == 0 && attempts.hasLostSession()));
  }

  private CompletableFuture<Attempt> replay(Execution execution, boolean hasStatement) {
    Scope scope = execution.scope();
    SpannerException cause = abort;
    abort = null;
    int number = attempts.retries() + 1;
    if (cause != null
        && number > (host.backend().rpc.isEmulator() ? MAX_REPLAYS_ON_EMULATOR : MAX_REPLAYS)) {
      execution.onRetry(new RetryEvent(RetryEvent.Kind.ATTEMPTS_EXCEEDED, number, cause));
      fail(cause);
      return CompletableFuture.failedFuture(cause);
    }
    if (cause != null) {
      execution.onRetry(new RetryEvent(RetryEvent.Kind.STARTED, number, cause));
    }
    if (log.startsWithFailure()) {
      attempts.beginExplicitly();
    }
    return attempts
        .pause(cause, scope)
        .thenCompose(
            ignored ->
                attempts
                    .current(scope, settings, hasStatement)
                    .whenComplete(
                        (attempt, error) -> {
                          if (error != null && firstStatementError != null) {
                            Errors.from(error).addSuppressed(firstStatementError);
                          }
                        }))
        .thenCompose(
            attempt ->
                scope
                    .await(log.replay(attempt, scope, this::newStreamScope))
                    .thenApply(ignored -> attempt))
        .whenComplete(
            (attempt, thrown) -> {
              SpannerException error = thrown == null ? null : Errors.from(thrown);
              if (cause != null) {
                execution.onRetry(
                    new RetryEvent(outcomeOf(error), number, error == null ? cause : error));
              }
              if (error == null) {
                goLive();
              } else if (error instanceof ResultChangedException) {
                fail(error);
              }
            });
  }

  private static RetryEvent.Kind outcomeOf(@Nullable SpannerException error) {
    if (error == null) {
      return RetryEvent.Kind.SUCCEEDED;
    }
    if (error instanceof ResultChangedException) {
      return RetryEvent.Kind.RESULT_CHANGED;
    }
    return StatementErrors.isAbort(error) ? RetryEvent.Kind.ABORTED_AGAIN : RetryEvent.Kind.FAILED;
  }

  private Scope newStreamScope() {
    Scope scope = new Scope(host.context(), host.backend().scheduler);
    attempts.limit(scope);
    return scope;
  }

  private void goLive() {
    if (state != State.STALE) {
      return;
    }
    state = State.LIVE;
    firstStatementError = null;
    // First, since a stream that was aborted during the replay must not reach its reader.
    log.forEachResult(RowsEntry::watchRerun);
    if (state == State.LIVE) {
      log.forEachResult(RowsEntry::resume);
    }
  }

  private CompletableFuture<Void> keepAlive(Execution execution) {
    if (state != State.LIVE || attempts.begun() == null) {
      return Futures.done();
    }
    execution.scope().limit(KEEP_ALIVE_INTERVAL);
    return run(
        execution,
        true,
        attempt ->
            attempt
                .touch(settings.with(Settings.STATEMENT_TAG, KEEP_ALIVE_TAG), execution.scope())
                .handle(
                    (message, thrown) -> {
                      // No other failure of this query matters to the transaction. An abort waits
                      // for its next use.
                      if (thrown != null && StatementErrors.isAbort(Errors.from(thrown))) {
                        onStreamFailure(Errors.from(thrown));
                      }
                      return null;
                    }));
  }

  /** Gives up the attempt, so that the next use replays. Returns the attempt's rollback. */
  private CompletableFuture<Void> invalidate(@Nullable SpannerException cause) {
    if (state == State.ENDED) {
      return rollback;
    }
    state = State.STALE;
    abort = abort == null ? cause : abort;
    log.forEachOpenCursor(Cursor::suspend);
    return attempts.abandon();
  }

  /** Fails the transaction from outside the operation that is running, and stops that one. */
  private void interrupt(SpannerException error) {
    Scope victim = running;
    fail(error);
    if (victim != null) {
      victim.stop(Errors.cancelled("The transaction has failed."));
    }
  }

  private void fail(SpannerException error) {
    if (state == State.ENDED) {
      return;
    }
    fatal = error;
    failure = StatementErrors.afterwards(error);
    if (StatementErrors.isAbort(error)) {
      attempts.noteAbort(error);
    }
    host.publishState();
    abandon(error);
  }

  private CompletableFuture<Void> end() {
    if (state != State.ENDED) {
      state = State.ENDED;
      timeout.cancel();
      keepAlive.cancel();
      rollback = ownsAttempts ? attempts.close() : attempts.abandon();
    }
    return rollback;
  }
}
