package dev.crowfoot.internal.connection;

import dev.crowfoot.CommitResult;
import dev.crowfoot.ConnectionState;
import dev.crowfoot.ConnectionState.Batch;
import dev.crowfoot.ConnectionState.Status;
import dev.crowfoot.Dialect;
import dev.crowfoot.Option;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.connection.ConnectionSettings.Phase;
import dev.crowfoot.internal.connection.Operation.Role;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.transaction.Attempts;
import dev.crowfoot.internal.transaction.Autocommit;
import dev.crowfoot.internal.transaction.Host;
import dev.crowfoot.internal.transaction.ReadOnlyTransaction;
import dev.crowfoot.internal.transaction.ReadWriteTransaction;
import dev.crowfoot.internal.transaction.StatementErrors;
import dev.crowfoot.internal.transaction.UnitOfWork;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A connection's state machine: which transaction and batch are open, and what may run now. */
final class TransactionControl {
  private final Host host;
  private final ConnectionSettings settings;
  private final OpenResults results;
  private final Autocommit autocommit;

  /** Set inside a transaction function, whose one transaction only its runner may end. */
  private final @Nullable Attempts runnerAttempts;

  private @Nullable OpenTransaction transaction;
  private @Nullable ExplicitBatch batch;
  private CommitResult lastCommit = CommitResult.NONE;
  private @Nullable Instant readTimestamp;

  TransactionControl(
      Host host,
      ConnectionSettings settings,
      OpenResults results,
      @Nullable Attempts runnerAttempts) {
    this.host = host;
    this.settings = settings;
    this.results = results;
    this.autocommit = new Autocommit(host);
    this.runnerAttempts = runnerAttempts;
  }

  ConnectionState state() {
    return new ConnectionState(
        transaction == null ? Status.IDLE : transaction.status(),
        batch == null ? Batch.NONE : batch.kind,
        lastCommit,
        Optional.ofNullable(readTimestamp));
  }

  /** Returns whether the next statement belongs to a transaction that it does not end. */
  boolean inTransaction() {
    return transaction != null || !settings.get(Settings.AUTOCOMMIT);
  }

  @Nullable ExplicitBatch batch() {
    return batch;
  }

  /** The one gate that all work passes: it throws if the transaction is rollback-only. */
  void checkUsable() {
    SpannerException failure = transaction == null ? null : transaction.failure();
    if (failure != null) {
      throw failure;
    }
  }

  void checkNoBatch() {
    if (batch != null) {
      throw batch.refusal();
    }
  }

  void checkIdle(String action) {
    checkUsable();
    checkNoBatch();
    if (transaction != null) {
      throw Errors.precondition("Cannot " + action + ": a transaction is already open.");
    }
  }

  void checkWritable(Operation<?> operation) {
    if (operation.settings().get(Settings.READ_ONLY)) {
      throw ReadOnlyTransaction.writeRefused();
    }
  }

  /** Returns where the next statement runs, making a pending transaction real. */
  UnitOfWork unit() {
    settings.spendStatementTag();
    if (!inTransaction()) {
      record(CommitResult.NONE, null);
      settings.spendTransactionSettings();
      return autocommit;
    }
    OpenTransaction open = open();
    if (open.real() == null) {
      record(CommitResult.NONE, null);
    }
    return open.start(settings.current());
  }

  /** As {@link #unit}, once the updates that were held back have been sent. */
  CompletableFuture<UnitOfWork> flushedUnit(Operation<?> operation) {
    checkNoBatch();
    UnitOfWork unit = unit();
    return holdsUpdates()
        ? open().flush(operation).thenApply(ignored -> unit)
        : CompletableFuture.completedFuture(unit);
  }

  /** Returns where a statement can be planned without starting a transaction. */
  UnitOfWork planner() {
    return transaction != null && transaction.real() instanceof ReadWriteTransaction started
        ? started
        : autocommit;
  }

  boolean holdsUpdates() {
    return transaction != null && transaction.holdsUpdates();
  }

  /** Returns the open transaction, opening one if autocommit is off. */
  OpenTransaction open() {
    if (transaction == null) {
      if (settings.get(Settings.AUTOCOMMIT)) {
        throw Errors.precondition("No transaction is open. Begin one, or turn autocommit off.");
      }
      transaction = newTransaction();
    }
    return transaction;
  }

  void record(CommitResult commit, @Nullable Instant timestamp) {
    lastCommit = commit;
    readTimestamp = timestamp;
  }

  void begin(List<Option<?>> options) {
    checkIdle("begin");
    settings.check(options, true, Phase.PENDING, false);
    transaction = newTransaction();
    settings.apply(options, true);
  }

  void set(List<Option<?>> changes, boolean local) {
    Phase phase =
        transaction == null
            ? Phase.OUTSIDE
            : transaction.real() == null ? Phase.PENDING : Phase.STARTED;
    settings.check(changes, local, phase, batch != null);
    if (local) {
      open();
    }
    settings.apply(changes, local);
  }

  void setTransaction(List<Option<?>> modes) {
    if (transaction != null && transaction.real() != null) {
      throw Errors.precondition(
          "SET TRANSACTION must come before the transaction's first statement.");
    }
    set(modes, true);
  }

  /** Commits for the connection's user. */
  CompletableFuture<CommitResult> commit(Operation<?> operation) {
    checkNotInRunner();
    return commitNow(operation);
  }

  CompletableFuture<CommitResult> commitNow(Operation<?> operation) {
    if (batch != null
        && operation.role == Role.MAY_FAIL
        && (transaction == null || transaction.failure() == null)) {
      throw batch.refusal();
    }
    OpenTransaction ending = open();
    if (batch != null) {
      // The caller has moved on to the next transaction, which must not join this one.
      ending.fail(batch.refusal());
    }
    operation.role = Role.CONTROL;
    batch = null;
    lastCommit = CommitResult.NONE;
    return Futures.attempt(() -> ending.commit(operation))
        .whenComplete(
            (result, error) -> {
              transaction = null;
              settings.onTransactionEnded(error == null);
              lastCommit = error == null ? result : CommitResult.NONE;
            });
  }

  CompletableFuture<Void> rollback(Operation<?> operation) {
    checkNotInRunner();
    open();
    operation.role = Role.CONTROL;
    return abandonWork();
  }

  CompletableFuture<Void> reset() {
    checkNotInRunner();
    CompletableFuture<Void> rollback = abandonWork();
    settings.reset();
    record(CommitResult.NONE, null);
    return rollback;
  }

  /** Drops the batch and rolls back, if there is anything to roll back. */
  CompletableFuture<Void> abandonWork() {
    batch = null;
    OpenTransaction ending = transaction;
    if (ending == null) {
      return Futures.done();
    }
    transaction = null;
    lastCommit = CommitResult.NONE;
    settings.onTransactionEnded(false);
    return ending.rollback();
  }

  CompletableFuture<Void> savepoint(String name, Dialect dialect, Operation<?> operation) {
    return forSavepoint().savepoint(name, dialect, operation);
  }

  CompletableFuture<Void> rollbackTo(String name) {
    return forSavepoint().rollbackTo(name, settings.current());
  }

  void release(String name) {
    forSavepoint().release(name);
  }

  CompletableFuture<Void> startBatch(Batch kind, Operation<?> operation) {
    checkNoBatch();
    checkWritable(operation);
    CompletableFuture<Void> ready;
    if (kind == Batch.DDL) {
      ready = prepareForDdl(operation);
    } else {
      ready = holdsUpdates() ? open().flush(operation) : Futures.done();
    }
    return ready.thenRun(() -> batch = new ExplicitBatch(kind));
  }

  ExplicitBatch takeBatch() {
    ExplicitBatch taken = batch;
    if (taken == null) {
      throw Errors.precondition(
          "No batch is open. Open one with START BATCH DML or START BATCH DDL.");
    }
    batch = null;
    return taken;
  }

  /** DDL is never part of a transaction. Ends the open one if the settings say so, or refuses. */
  CompletableFuture<Void> prepareForDdl(Operation<?> operation) {
    checkWritable(operation);
    Settings.DdlInTransactionMode mode = operation.settings().get(Settings.DDL_IN_TRANSACTION_MODE);
    if (transaction == null && (mode != Settings.DdlInTransactionMode.FAIL || !inTransaction())) {
      return Futures.done();
    }
    if (mode != Settings.DdlInTransactionMode.AUTO_COMMIT_TRANSACTION) {
      throw Errors.precondition(
          "Spanner cannot run DDL in a transaction. Commit first, or see ddl_in_transaction_mode.");
    }
    Role role = operation.role;
    Runnable dropTransactionTimeout = operation.scope().saveDeadline();
    return commit(operation)
        .whenComplete((result, error) -> operation.role = role)
        .thenRun(dropTransactionTimeout)
        .thenRun(operation::leaveCommit);
  }

  /** Keeps a caller who did not wait for {@code error} from committing half of the work. */
  void onFailure(Role role, SpannerException error) {
    boolean unseen = role == Role.STATEMENT || role == Role.BEGIN;
    boolean stoppedWrite =
        role == Role.MAY_FAIL
            && StatementErrors.isStop(error)
            && transaction != null
            && !settings.get(Settings.READ_ONLY);
    if (!unseen && !stoppedWrite) {
      return;
    }
    if (transaction == null && (role == Role.BEGIN || inTransaction())) {
      transaction = newTransaction();
    }
    if (transaction != null) {
      transaction.fail(error);
    }
    if (batch != null && batch.failure == null) {
      batch.failure = error;
    }
  }

  private OpenTransaction forSavepoint() {
    checkUsable();
    checkNoBatch();
    if (settings.get(Settings.SAVEPOINT_SUPPORT) == Settings.SavepointSupport.DISABLED) {
      throw Errors.precondition("Savepoints are turned off by savepoint_support.");
    }
    return open();
  }

  private OpenTransaction newTransaction() {
    settings.onTransactionOpened();
    return new OpenTransaction(host, results, runnerAttempts);
  }

  private void checkNotInRunner() {
    if (runnerAttempts != null) {
      throw Errors.precondition(
          "A transaction function cannot end its own transaction. Return to commit, or throw to roll back.");
    }
  }
}
