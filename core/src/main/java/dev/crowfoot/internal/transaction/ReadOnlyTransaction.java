package dev.crowfoot.internal.transaction;

import dev.crowfoot.CommitResult;
import dev.crowfoot.Mutation;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.session.Purpose;
import dev.crowfoot.internal.settings.SettingValues;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A transaction that reads one snapshot. It takes no locks, so ending it takes no call. */
public final class ReadOnlyTransaction implements Transaction {
  private final Snapshot snapshot;

  /** Makes no call: the first statement carries the begin. */
  public ReadOnlyTransaction(Host host, SettingValues settings) {
    this.snapshot = new Snapshot(host.backend(), settings, Purpose.READ_ONLY);
  }

  /** Returns the error for a write in read-only mode. */
  public static SpannerException writeRefused() {
    return Errors.precondition(
        "The connection or its transaction is read-only, so it cannot write or change the schema.");
  }

  @Override
  public CompletableFuture<Outcome> fetch(
      RowRequest request, Delivery delivery, Execution execution) {
    return snapshot.fetch(request, delivery, execution.scope());
  }

  @Override
  public CompletableFuture<Counts> update(
      List<Sql> statements, boolean asBatch, Execution execution) {
    throw writeRefused();
  }

  @Override
  public CompletableFuture<CommitResult> write(List<Mutation> mutations, Execution execution) {
    throw writeRefused();
  }

  @Override
  public CompletableFuture<Partitions> partition(Sql query, Execution execution) {
    return snapshot.partition(query, execution.scope());
  }

  @Override
  public @Nullable SpannerException failure() {
    return null;
  }

  @Override
  public void abandon(SpannerException cause) {
    snapshot.close();
  }

  @Override
  public Mark mark() {
    return Mark.START;
  }

  @Override
  public CompletableFuture<Void> rollbackTo(Mark mark) {
    return Futures.done();
  }

  @Override
  public CompletableFuture<CommitResult> commit(Execution execution) {
    snapshot.close();
    return CompletableFuture.completedFuture(CommitResult.NONE);
  }

  @Override
  public CompletableFuture<Void> rollback() {
    snapshot.close();
    return Futures.done();
  }
}
