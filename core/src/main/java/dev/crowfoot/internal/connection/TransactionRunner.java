package dev.crowfoot.internal.connection;

import dev.crowfoot.CommitResult;
import dev.crowfoot.ConnectionState;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Option;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.Cancellable;
import dev.crowfoot.internal.connection.Operation.Role;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.transaction.Attempts;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Runs a caller's function until its transaction commits. The runner holds the connection's queue,
 * and each try gets an inner connection of its own, so nothing else can join the transaction.
 */
final class TransactionRunner<T> {
  /** Carries an exception of the caller's own through the queue. */
  static final class WorkFailure extends SpannerException {
    private static final long serialVersionUID = 1;

    WorkFailure(Throwable thrown) {
      super(
          ErrorCode.UNKNOWN,
          "The transaction function threw " + thrown.getClass().getName() + ".",
          thrown);
    }

    static SpannerException wrap(Throwable error) {
      Throwable thrown = Errors.unwrap(error);
      return thrown instanceof SpannerException ours ? ours : new WorkFailure(thrown);
    }
  }

  private static final String ENDED = "The transaction that this function was given has ended.";

  private final ConnectionCore core;
  private final Operation<T> operation;
  private final Function<ConnectionCore, CompletableFuture<T>> work;
  private final List<Option<?>> options;
  private final Attempts attempts;

  /**
   * {@code work} is called in the context, and must hand the caller's function to another thread.
   */
  TransactionRunner(
      ConnectionCore core,
      Operation<T> operation,
      Function<ConnectionCore, CompletableFuture<T>> work,
      List<Option<?>> options) {
    core.control.checkIdle("run a transaction function");
    this.core = core;
    this.operation = operation;
    this.work = work;
    this.options = new ArrayList<>(options);
    this.options.add(Settings.RETRY_ABORTS_INTERNALLY.to(false));
    this.attempts = new Attempts(core, core.settings.current().with(options));
  }

  CompletableFuture<T> run() {
    core.control.record(CommitResult.NONE, null);
    return attempts
        .repeat(operation, this::once, error -> attempts.takeAbort())
        .whenComplete(
            (value, error) -> {
              core.settings.spendStatementTag();
              core.settings.spendTransactionSettings();
            });
  }

  private CompletableFuture<T> once() {
    ConnectionCore inner = core.inner(attempts);
    inner.control.begin(options);
    inner.publishState();
    Cancellable link = operation.scope().onStop(why -> inner.queue.stopAll(why, Duration.ZERO));
    CompletableFuture<T> committed =
        operation
            .scope()
            .await(work.apply(inner))
            // As a task of its own, behind those that queue the function's last statements.
            .thenComposeAsync(value -> commit(inner).thenApply(ignored -> value), core.context());
    return committed
        .handle(
            (value, error) -> {
              link.cancel();
              return inner.shutDown(ENDED).thenCompose(ignored -> committed);
            })
        .thenCompose(Function.identity());
  }

  private CompletableFuture<CommitResult> commit(ConnectionCore inner) {
    if (inner.state().status() == ConnectionState.Status.CLOSED) {
      throw Errors.precondition(
          "The transaction function closed its connection, which rolled it back.");
    }
    Operation<CommitResult> commit =
        new Operation<>(
            inner,
            Role.CONTROL,
            self -> {
              inner.configure(self, List.of());
              return inner.control.commitNow(self);
            });
    commit.parent = operation;
    // Sealed, or a statement that came late would run in autocommit.
    inner.queue.seal(ENDED, commit);
    return commit.result.thenApply(
        result -> {
          core.control.record(result, inner.state().readTimestamp().orElse(null));
          return result;
        });
  }
}
