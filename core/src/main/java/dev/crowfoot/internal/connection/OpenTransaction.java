package dev.crowfoot.internal.connection;

import dev.crowfoot.CommitResult;
import dev.crowfoot.ConnectionState.Status;
import dev.crowfoot.Dialect;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.settings.SettingValues;
import dev.crowfoot.internal.transaction.Attempts;
import dev.crowfoot.internal.transaction.Execution;
import dev.crowfoot.internal.transaction.Host;
import dev.crowfoot.internal.transaction.ReadOnlyTransaction;
import dev.crowfoot.internal.transaction.ReadWriteTransaction;
import dev.crowfoot.internal.transaction.Sql;
import dev.crowfoot.internal.transaction.StatementErrors;
import dev.crowfoot.internal.transaction.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A connection's transaction from its begin to its end. Its first statement makes it real. */
final class OpenTransaction {
  private record Savepoint(String name, Transaction.Mark work, long results) {}

  private static final int MAX_SAVEPOINT_NAME = 128;

  private final Host host;
  private final OpenResults results;
  private final @Nullable Attempts sharedAttempts;
  private final long firstResult;
  private final List<Savepoint> savepoints = new ArrayList<>();
  private @Nullable Transaction real;
  private @Nullable AutoBatch autoBatch;
  private @Nullable SpannerException failure;

  OpenTransaction(Host host, OpenResults results, @Nullable Attempts sharedAttempts) {
    this.host = host;
    this.results = results;
    this.sharedAttempts = sharedAttempts;
    this.firstResult = results.mark();
  }

  Status status() {
    if (failure() != null) {
      return Status.ROLLBACK_ONLY;
    }
    if (real == null) {
      return Status.PENDING;
    }
    return real instanceof ReadOnlyTransaction ? Status.READ_ONLY : Status.READ_WRITE;
  }

  @Nullable Transaction real() {
    return real;
  }

  Transaction start(SettingValues settings) {
    if (real == null) {
      real =
          settings.get(Settings.READ_ONLY)
              ? new ReadOnlyTransaction(host, settings)
              : new ReadWriteTransaction(host, settings, sharedAttempts);
    }
    return real;
  }

  /** Returns the error that statements get, if the transaction is rollback-only. */
  @Nullable SpannerException failure() {
    return failure != null || real == null ? failure : real.failure();
  }

  /** Makes it rollback-only, and frees its locks now. The first cause stays. */
  void fail(SpannerException cause) {
    if (failure() != null) {
      return;
    }
    failure = StatementErrors.afterwards(cause);
    autoBatch = null;
    if (real != null) {
      real.abandon(cause);
    }
  }

  /** Holds updates back, and returns the counts to give for them. */
  CompletableFuture<long[]> batchAutomatically(List<Sql> statements, Execution execution) {
    CompletableFuture<Void> room =
        autoBatch == null || autoBatch.hasRoomFor(statements) ? Futures.done() : flush(execution);
    return room.thenApply(
        ignored -> {
          AutoBatch batch = autoBatch == null ? new AutoBatch() : autoBatch;
          autoBatch = batch;
          return statements.stream()
              .mapToLong(statement -> batch.add(statement, execution.settings()))
              .toArray();
        });
  }

  boolean holdsUpdates() {
    return autoBatch != null;
  }

  /** Sends the updates that were held back. Their callers think that they have succeeded. */
  CompletableFuture<Void> flush(Execution execution) {
    AutoBatch batch = autoBatch;
    if (batch == null) {
      return Futures.done();
    }
    autoBatch = null;
    return Futures.attempt(() -> batch.send(Objects.requireNonNull(real), execution))
        .whenComplete(
            (ignored, error) -> {
              if (error != null) {
                fail(Errors.from(error));
              }
            });
  }

  CompletableFuture<Void> savepoint(String name, Dialect dialect, Execution execution) {
    if (name.isEmpty() || name.length() > MAX_SAVEPOINT_NAME) {
      throw Errors.invalid(
          "A savepoint's name must have 1 to " + MAX_SAVEPOINT_NAME + " characters.");
    }
    if (dialect != Dialect.POSTGRESQL
        && savepoints.stream().anyMatch(savepoint -> savepoint.name().equals(name))) {
      throw Errors.invalid("There is already a savepoint named " + name + ".");
    }
    return flush(execution)
        .thenRun(
            () ->
                savepoints.add(
                    new Savepoint(
                        name,
                        real == null ? Transaction.Mark.START : real.mark(),
                        results.mark())));
  }

  void release(String name) {
    savepoints.subList(indexOf(name), savepoints.size()).clear();
  }

  CompletableFuture<Void> rollbackTo(String name, SettingValues settings) {
    int index = indexOf(name);
    Savepoint savepoint = savepoints.get(index);
    savepoints.subList(index + 1, savepoints.size()).clear();
    autoBatch = null;
    results.closeSince(savepoint.results(), "of a rollback to a savepoint");
    if (real instanceof ReadWriteTransaction
        && settings.get(Settings.SAVEPOINT_SUPPORT)
            == Settings.SavepointSupport.FAIL_AFTER_ROLLBACK) {
      fail(
          Errors.precondition(
              "The transaction cannot go on after a rollback to a savepoint, because savepoint_support is FAIL_AFTER_ROLLBACK."));
      return real.rollback();
    }
    return real == null ? Futures.done() : real.rollbackTo(savepoint.work());
  }

  CompletableFuture<CommitResult> commit(Execution execution) {
    SpannerException refusal = failure() == null ? execution.scope().stopped() : failure();
    if (refusal != null) {
      return Futures.failAfter(execution.scope().await(rollback()), refusal);
    }
    results.closeSince(firstResult, "its transaction has ended");
    Transaction started = real;
    if (started == null) {
      return CompletableFuture.completedFuture(CommitResult.NONE);
    }
    return Futures.recover(
            flush(execution),
            error -> Futures.failAfter(execution.scope().await(rollback()), error))
        .thenCompose(ignored -> started.commit(execution));
  }

  CompletableFuture<Void> rollback() {
    results.closeSince(firstResult, "its transaction has ended");
    return real == null ? Futures.done() : real.rollback();
  }

  private int indexOf(String name) {
    for (int i = savepoints.size() - 1; i >= 0; i--) {
      if (savepoints.get(i).name().equals(name)) {
        return i;
      }
    }
    throw Errors.invalid(
        name.length() > MAX_SAVEPOINT_NAME
            ? "There is no savepoint of that name."
            : "There is no savepoint named " + name + ".");
  }
}
