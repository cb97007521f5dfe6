package dev.crowfoot.internal.connection;

import dev.crowfoot.BatchException;
import dev.crowfoot.CommitResult;
import dev.crowfoot.Dialect;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Statement;
import dev.crowfoot.StatementKind;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.connection.Operation.Role;
import dev.crowfoot.internal.connection.StatementOperation.Wanted;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.result.Cursor;
import dev.crowfoot.internal.transaction.Limits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Script} as one operation. All rows are read into memory, so the script has had its
 * whole effect before its caller sees any, and no commit's error can go unread.
 */
final class ScriptRun {
  private final ConnectionCore core;
  private final TransactionControl control;
  private final Operation<?> operation;
  private final Script script;
  private final Dialect dialect;

  /** Whether it started in autocommit, so that any transaction that is open is its own. */
  private final boolean alone;

  private final List<Reply> replies = new ArrayList<>();
  private final CompletableFuture<List<Reply>> outcome = new CompletableFuture<>();
  private @Nullable Operation<?> current;
  private boolean implicit;
  private long rowBytes;

  ScriptRun(Operation<?> operation, List<Statement> statements, Dialect dialect) {
    this.core = operation.core;
    this.control = core.control;
    this.operation = operation;
    this.script = new Script(statements, dialect);
    this.dialect = dialect;
    this.alone = !control.inTransaction();
  }

  CompletableFuture<List<Reply>> run() {
    try {
      script.checkSelfContained(core.settings);
    } catch (SpannerException e) {
      // What is queued behind it may count on it to have left autocommit.
      operation.role = operation.role == Role.STATEMENT ? Role.BEGIN : operation.role;
      throw e;
    }
    control.checkUsable();
    control.checkNoBatch();
    if (!alone && script.begins()) {
      throw Errors.precondition("Cannot begin: the connection is not in autocommit.");
    }
    operation.scope().onStop(this::stop);
    advance();
    return outcome;
  }

  private void stop(SpannerException why) {
    if (current != null) {
      // The script has given any commit its grace already.
      current.stop(why, Duration.ZERO);
    }
  }

  private void advance() {
    implicit &= control.inTransaction();
    if (replies.size() == script.size() && !implicit) {
      outcome.complete(replies);
      return;
    }
    Futures.attempt(this::step)
        .whenCompleteAsync(
            (ignored, thrown) -> {
              if (thrown == null) {
                advance();
              } else {
                fail(Errors.from(thrown));
              }
            },
            core.context());
  }

  private CompletableFuture<?> step() {
    if (operation.isStopped()) {
      throw Operation.cancelledError();
    }
    int place = replies.size();
    if (implicit && (place == script.size() || script.isBoundary(place))) {
      implicit = false;
      return commit();
    }
    if (!control.inTransaction() && script.startsSharedWork(place)) {
      control.begin(script.optionsToBeginAt(place));
      implicit = true;
    }
    List<Statement> run = script.statements(place, script.endOfRun(place));
    // In a transaction a lone update would take along those that are queued behind the script.
    boolean asBatch =
        run.size() > 1 || (script.kind(place) == StatementKind.DML && control.inTransaction());
    return asBatch ? batch(run, script.kind(place)) : execute(run.get(0));
  }

  private CompletableFuture<?> commit() {
    return asPart(
            new Operation<CommitResult>(
                core,
                Role.CONTROL,
                self -> {
                  core.configure(self, script.options());
                  return control.commit(self);
                }))
        .thenAccept(commit -> replies.add(replies.remove(replies.size() - 1).with(commit)));
  }

  private CompletableFuture<?> batch(List<Statement> run, StatementKind kind) {
    return asPart(
            new Operation<long[]>(
                core,
                Role.MAY_FAIL,
                self -> {
                  core.configure(self, script.options());
                  return new Batches(core, self, dialect).run(run);
                }))
        .thenAccept(
            counts -> {
              for (long count : counts) {
                replies.add(
                    kind == StatementKind.DDL
                        ? Reply.DDL
                        : Reply.ofCount(count, CommitResult.NONE));
              }
            });
  }

  private CompletableFuture<?> execute(Statement statement) {
    return asPart(new StatementOperation(core, Role.MAY_FAIL, statement, Wanted.WHOLE))
        .thenCompose(
            reply -> {
              Cursor rows = reply.cursor();
              return rows == null
                  ? CompletableFuture.completedFuture(reply)
                  : rows.detach(this::charge).thenApply(reply::with);
            })
        .thenAccept(replies::add);
  }

  private void charge(long bytes) {
    rowBytes += bytes;
    Limits.checkBuffer(rowBytes, "The rows of a string of several statements");
  }

  /** Runs {@code part} in the script's place in the queue. */
  private <T> CompletableFuture<T> asPart(Operation<T> part) {
    part.parent = operation;
    current = part;
    return part.start();
  }

  private void fail(SpannerException error) {
    if (control.batch() != null) {
      control.takeBatch();
    }
    (alone || implicit ? control.abandonWork() : Futures.done())
        .whenComplete((ignored, unheard) -> outcome.completeExceptionally(withCounts(error)));
  }

  /** Says how far the script got, in the way of a batch. */
  private BatchException withCounts(SpannerException error) {
    LongStream counts = replies.stream().mapToLong(Reply::countOrZero);
    return error instanceof BatchException batch
            && batch.getCause() instanceof SpannerException cause
        ? new BatchException(
            cause, LongStream.concat(counts, Arrays.stream(batch.counts())).toArray())
        : new BatchException(error, counts.toArray());
  }
}
