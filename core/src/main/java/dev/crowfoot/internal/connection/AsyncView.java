package dev.crowfoot.internal.connection;

import dev.crowfoot.AsyncConnection;
import dev.crowfoot.AsyncOperations;
import dev.crowfoot.AsyncRows;
import dev.crowfoot.CommitResult;
import dev.crowfoot.ConnectionState;
import dev.crowfoot.Description;
import dev.crowfoot.Dialect;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.GroupResult;
import dev.crowfoot.Mutation;
import dev.crowfoot.Option;
import dev.crowfoot.Read;
import dev.crowfoot.Result;
import dev.crowfoot.Setting;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Statement;
import dev.crowfoot.internal.concurrent.OrderedExecutor;
import dev.crowfoot.internal.connection.Operation.Role;
import dev.crowfoot.internal.connection.StatementOperation.Wanted;
import dev.crowfoot.internal.connection.TransactionRunner.WorkFailure;
import dev.crowfoot.internal.result.Cursor;
import dev.crowfoot.internal.result.RowPublisher;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The async face of a connection: each method submits an operation and returns its future. */
public final class AsyncView implements AsyncConnection {
  /** The kind of request that a front end could not turn into an operation. */
  public enum Refused {
    STATEMENT(Role.STATEMENT),
    MAY_FAIL(Role.MAY_FAIL),
    BEGIN(Role.BEGIN);

    private final Role role;

    Refused(Role role) {
      this.role = role;
    }
  }

  private final Commands commands;
  private final Executor threads;
  private final OrderedExecutor ordered;

  AsyncView(Commands commands, Executor threads, OrderedExecutor ordered) {
    this.commands = commands;
    this.threads = threads;
    this.ordered = ordered;
  }

  /** Returns a view for a caller who waits for each future, so that failures need end nothing. */
  public AsyncView mayFail() {
    return new AsyncView(new Commands(commands.core, true), threads, ordered);
  }

  /** Queues a failure, with the effect on the transaction that it would have had in the core. */
  public CompletableFuture<Void> refuse(SpannerException error, Refused what) {
    return submit(() -> commands.failure(error, what.role));
  }

  /** Runs the statements of one string, as docs/protocol.md says under "Scripts". */
  public CompletableFuture<List<Result<AsyncRows>>> script(List<Statement> statements) {
    return submit(
        () -> commands.script(statements),
        replies -> replies.stream().map(this::resultOf).toList());
  }

  @Override
  public CompletableFuture<Result<AsyncRows>> execute(Statement statement) {
    return submit(() -> commands.execute(statement, Wanted.ANYTHING), this::resultOf);
  }

  @Override
  public CompletableFuture<Result<AsyncRows>> execute(
      String sql, @Nullable Object @Nullable ... values) {
    return submit(
        () -> commands.execute(Statement.of(sql, values), Wanted.ANYTHING), this::resultOf);
  }

  @Override
  public CompletableFuture<AsyncRows> query(Statement statement) {
    return submit(() -> commands.execute(statement, Wanted.ROWS), this::rowsOf);
  }

  @Override
  public CompletableFuture<AsyncRows> query(String sql, @Nullable Object @Nullable ... values) {
    return submit(() -> commands.execute(Statement.of(sql, values), Wanted.ROWS), this::rowsOf);
  }

  @Override
  public CompletableFuture<Long> update(Statement statement) {
    return submit(() -> commands.execute(statement, Wanted.COUNT), Reply::countOrZero);
  }

  @Override
  public CompletableFuture<Long> update(String sql, @Nullable Object @Nullable ... values) {
    return submit(
        () -> commands.execute(Statement.of(sql, values), Wanted.COUNT), Reply::countOrZero);
  }

  @Override
  public CompletableFuture<long[]> batch(List<Statement> statements) {
    return submit(() -> commands.batch(statements));
  }

  @Override
  public CompletableFuture<AsyncRows> read(Read read) {
    return submit(() -> commands.read(read), this::rowsOf);
  }

  @Override
  public CompletableFuture<CommitResult> write(List<Mutation> mutations, Option<?>... options) {
    return submit(() -> commands.write(mutations, options));
  }

  @Override
  public CompletableFuture<Void> begin(Option<?>... options) {
    return deliver(build(() -> commands.begin(options), Role.BEGIN), Function.identity());
  }

  @Override
  public CompletableFuture<CommitResult> commit() {
    return submit(commands::commit);
  }

  @Override
  public CompletableFuture<Void> rollback() {
    return submit(commands::rollback);
  }

  @Override
  public CompletableFuture<Void> savepoint(String name) {
    return submit(() -> commands.savepoint(name));
  }

  @Override
  public CompletableFuture<Void> rollbackTo(String name) {
    return submit(() -> commands.rollbackTo(name));
  }

  @Override
  public CompletableFuture<Void> release(String name) {
    return submit(() -> commands.release(name));
  }

  @Override
  public <T> CompletableFuture<T> transaction(
      Function<AsyncOperations, ? extends CompletionStage<T>> work, Option<?>... options) {
    return submit(
        () ->
            commands.transaction(
                inner -> {
                  AsyncView transaction =
                      new AsyncView(new Commands(inner, false), threads, ordered);
                  return CompletableFuture.supplyAsync(() -> work.apply(transaction), ordered)
                      .thenCompose(stage -> stage)
                      .exceptionally(
                          thrown -> {
                            throw WorkFailure.wrap(thrown);
                          });
                },
                options));
  }

  @Override
  public CompletableFuture<Description> describe(Statement statement) {
    return submit(() -> commands.describe(statement));
  }

  @Override
  public CompletableFuture<List<GroupResult>> batchWrite(
      List<List<Mutation>> groups, Option<?>... options) {
    return submit(() -> commands.batchWrite(groups, options));
  }

  @Override
  public CompletableFuture<List<String>> partition(Statement query) {
    return submit(() -> commands.partition(query));
  }

  @Override
  public <T> CompletableFuture<Void> set(Setting<T> setting, T value) {
    return submit(() -> commands.set(setting, value));
  }

  @Override
  public CompletableFuture<Void> reset() {
    return submit(commands::reset);
  }

  @Override
  public CompletableFuture<ConnectionState> state() {
    return submit(commands::state);
  }

  @Override
  public CompletableFuture<Dialect> dialect() {
    return submit(commands::dialect);
  }

  @Override
  public CompletableFuture<Void> close() {
    return commands.core.close().thenRunAsync(() -> {}, ordered);
  }

  private Result<AsyncRows> resultOf(Reply reply) {
    return reply.toResult(this::publish);
  }

  private AsyncRows rowsOf(Reply reply) {
    return publish(reply.rows());
  }

  private AsyncRows publish(Cursor cursor) {
    return new RowPublisher(cursor, threads);
  }

  private <T> CompletableFuture<T> submit(Supplier<Operation<T>> command) {
    return submit(command, Function.identity());
  }

  private <T, R> CompletableFuture<R> submit(Supplier<Operation<T>> command, Function<T, R> face) {
    return deliver(build(command, Role.STATEMENT), face);
  }

  /** A bad argument fails in its turn, like any other failure that the caller did not wait for. */
  private <T> Operation<T> build(Supplier<Operation<T>> command, Role role) {
    try {
      return command.get();
    } catch (SpannerException e) {
      return commands.failure(e, role);
    } catch (RuntimeException e) {
      return commands.failure(
          new SpannerException(
              ErrorCode.INVALID_ARGUMENT, "An argument is null or cannot be read.", e),
          role);
    }
  }

  private <T, R> CompletableFuture<R> deliver(Operation<T> operation, Function<T, R> face) {
    Promise<R> promise = new Promise<>(operation);
    operation.result.whenComplete(
        (value, error) ->
            ordered.execute(
                () -> {
                  if (error != null) {
                    promise.fail(
                        error instanceof WorkFailure
                            ? Objects.requireNonNull(error.getCause())
                            : error);
                  } else if (!promise.complete(face.apply(value)) && value instanceof Reply reply) {
                    commands.core.context().execute(reply::discard);
                  }
                }));
    operation.submit();
    return promise;
  }
}
