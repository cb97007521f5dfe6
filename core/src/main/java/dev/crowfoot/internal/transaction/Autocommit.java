package dev.crowfoot.internal.transaction;

import dev.crowfoot.CommitResult;
import dev.crowfoot.Mutation;
import dev.crowfoot.RetryEvent;
import dev.crowfoot.Settings;
import dev.crowfoot.Settings.AutocommitDmlMode;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Staleness;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.session.Purpose;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Runs each operation in a transaction of its own. The caller sees nothing of a write before its
 * commit, so one that is aborted simply runs again.
 */
public final class Autocommit implements UnitOfWork {
  private final Host host;

  /** Serves one connection. */
  public Autocommit(Host host) {
    this.host = host;
  }

  @Override
  public CompletableFuture<Outcome> fetch(
      RowRequest request, Delivery delivery, Execution execution) {
    Scope scope = execution.scope();
    if (!request.isDml()) {
      Staleness staleness =
          request.isPlan() ? Staleness.STRONG : request.settings.get(Settings.READ_ONLY_STALENESS);
      return SingleRead.fetch(host.backend(), request, staleness, delivery, scope);
    }
    return inTransaction(
        execution,
        true,
        attempt ->
            attempt
                .fetch(request, delivery, scope, !request.isPlan())
                .thenCompose(
                    fetched -> {
                      // Spanner plans DML only inside a read/write transaction, which then has
                      // nothing to commit.
                      CompletableFuture<CommitResult> ended =
                          request.isPlan()
                              ? scope
                                  .await(attempt.abandon())
                                  .thenApply(ignored -> CommitResult.NONE)
                              : attempt.commit(new MutationBuffer(), execution);
                      return ended.thenApply(
                          commit -> Outcome.of(fetched, delivery, scope.context(), commit, null));
                    }));
  }

  @Override
  public CompletableFuture<Counts> update(
      List<Sql> statements, boolean asBatch, Execution execution) {
    AutocommitDmlMode mode = execution.settings().get(Settings.AUTOCOMMIT_DML_MODE);
    if (mode == AutocommitDmlMode.TRANSACTIONAL) {
      return atomically(statements, asBatch, execution);
    }
    if (asBatch) {
      throw Errors.precondition(
          "A batch of DML is atomic, so in autocommit it needs autocommit_dml_mode to be TRANSACTIONAL.");
    }
    Sql statement = statements.get(0);
    if (mode == AutocommitDmlMode.PARTITIONED_NON_ATOMIC) {
      return PartitionedDml.run(host.backend(), statement, execution);
    }
    Runnable dropTransactionTimeout = execution.scope().saveDeadline();
    CompletableFuture<Counts> first =
        atomically(statements, false, execution)
            .whenComplete((counts, error) -> dropTransactionTimeout.run())
            .thenApply(
                counts -> {
                  if (counts.error() != null) {
                    throw counts.error();
                  }
                  return counts;
                });
    return Futures.recover(first, error -> fallBack(statement, error, execution));
  }

  @Override
  public CompletableFuture<CommitResult> write(List<Mutation> mutations, Execution execution) {
    if (mutations.isEmpty()) {
      return CompletableFuture.completedFuture(CommitResult.NONE);
    }
    MutationBuffer buffer = new MutationBuffer().add(mutations);
    return inTransaction(execution, false, attempt -> attempt.commit(buffer, execution));
  }

  @Override
  public CompletableFuture<Partitions> partition(Sql query, Execution execution) {
    Snapshot snapshot = new Snapshot(host.backend(), execution.settings(), Purpose.PARTITIONED);
    return snapshot
        .partition(query, execution.scope())
        .whenComplete((partitions, error) -> snapshot.close());
  }

  private CompletableFuture<Counts> atomically(
      List<Sql> statements, boolean asBatch, Execution execution) {
    Scope scope = execution.scope();
    return inTransaction(
        execution,
        true,
        attempt ->
            attempt
                .update(statements, asBatch, scope, true)
                .thenCompose(
                    counts ->
                        counts.error() == null
                            ? attempt
                                .commit(new MutationBuffer(), execution)
                                .thenApply(counts::committed)
                            : scope.await(attempt.abandon()).handle((ignored, stopped) -> counts)));
  }

  private CompletableFuture<Counts> fallBack(
      Sql statement, SpannerException cause, Execution execution) {
    if (!StatementErrors.isTooManyMutations(cause)) {
      throw cause;
    }
    execution.onRetry(new RetryEvent(RetryEvent.Kind.FALLBACK_STARTED, 1, cause));
    return PartitionedDml.run(host.backend(), statement, execution)
        .whenComplete(
            (counts, thrown) -> {
              if (thrown == null) {
                execution.onRetry(new RetryEvent(RetryEvent.Kind.FALLBACK_SUCCEEDED, 1, cause));
              } else {
                SpannerException error = Errors.from(thrown);
                error.addSuppressed(cause);
                execution.onRetry(new RetryEvent(RetryEvent.Kind.FALLBACK_FAILED, 1, error));
              }
            });
  }

  private <T> CompletableFuture<T> inTransaction(
      Execution execution, boolean hasStatement, Function<Attempt, CompletableFuture<T>> work) {
    Attempts attempts = new Attempts(host, execution.settings());
    return attempts.repeat(
        execution,
        () ->
            attempts
                .current(execution.scope(), execution.settings(), hasStatement)
                .thenCompose(work),
        error -> StatementErrors.isAbort(error) ? error : null);
  }
}
