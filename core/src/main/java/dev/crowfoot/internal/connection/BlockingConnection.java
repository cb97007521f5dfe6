package dev.crowfoot.internal.connection;

import dev.crowfoot.AsyncConnection;
import dev.crowfoot.CommitResult;
import dev.crowfoot.Connection;
import dev.crowfoot.ConnectionState;
import dev.crowfoot.Database;
import dev.crowfoot.Description;
import dev.crowfoot.GroupResult;
import dev.crowfoot.Mutation;
import dev.crowfoot.Operations;
import dev.crowfoot.Option;
import dev.crowfoot.Read;
import dev.crowfoot.Result;
import dev.crowfoot.RetryEvent;
import dev.crowfoot.Rows;
import dev.crowfoot.Setting;
import dev.crowfoot.Statement;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.concurrent.OrderedExecutor;
import dev.crowfoot.internal.connection.StatementOperation.Wanted;
import dev.crowfoot.internal.connection.TransactionRunner.WorkFailure;
import dev.crowfoot.internal.result.BlockingRows;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The blocking face of a connection: each method submits an operation and waits for it. */
public final class BlockingConnection implements Connection {
  /** One try of a transaction function, handed to the calling thread. */
  private record Turn<T>(
      ConnectionCore inner,
      CompletableFuture<T> outcome,
      CompletableFuture<@Nullable Turn<T>> next) {}

  private record Running(Thread thread, Commands commands) {}

  private final Database database;
  private final ConnectionCore core;
  private final Commands own;
  private volatile @Nullable Running function;

  BlockingConnection(Database database, ConnectionCore core) {
    this.database = database;
    this.core = core;
    this.own = new Commands(core, true);
  }

  @Override
  public Result<Rows> execute(Statement statement) {
    return await(commands().execute(statement, Wanted.ANYTHING)).toResult(BlockingRows::new);
  }

  @Override
  public Rows query(Statement statement) {
    return new BlockingRows(await(commands().execute(statement, Wanted.ROWS)).rows());
  }

  @Override
  public long update(Statement statement) {
    return await(commands().execute(statement, Wanted.COUNT)).countOrZero();
  }

  @Override
  public long[] batch(List<Statement> statements) {
    return await(commands().batch(statements));
  }

  @Override
  public Rows read(Read read) {
    return new BlockingRows(await(commands().read(read)).rows());
  }

  @Override
  public void write(List<Mutation> mutations, Option<?>... options) {
    await(commands().write(mutations, options));
  }

  @Override
  public void begin(Option<?>... options) {
    await(commands().begin(options));
  }

  @Override
  public CommitResult commit() {
    return await(commands().commit());
  }

  @Override
  public void rollback() {
    await(commands().rollback());
  }

  @Override
  public void savepoint(String name) {
    await(commands().savepoint(name));
  }

  @Override
  public void rollbackTo(String name) {
    await(commands().rollbackTo(name));
  }

  @Override
  public void release(String name) {
    await(commands().release(name));
  }

  @Override
  public <T> T transaction(Function<Operations, T> work, Option<?>... options) {
    Handover<T> turns = new Handover<>();
    CompletableFuture<@Nullable Turn<T>> first = turns.tail;
    Operation<T> runner = commands().transaction(turns, options);
    runner.result.whenComplete((value, error) -> turns.tail.complete(null));
    runner.waiter = Thread.currentThread();
    runner.submit();
    Turn<T> turn = Futures.join(first, runner::interrupt);
    while (turn != null) {
      try {
        turn.outcome().complete(runOnce(work, turn.inner()));
      } catch (Throwable thrown) {
        turn.outcome().completeExceptionally(WorkFailure.wrap(thrown));
        if (Futures.join(turn.next(), runner::interrupt) == null
            && runner.result.handle((value, error) -> error instanceof WorkFailure).join()) {
          throw thrown;
        }
      }
      turn = Futures.join(turn.next(), runner::interrupt);
    }
    return Futures.join(runner.result, runner::interrupt);
  }

  @Override
  public Description describe(Statement statement) {
    return await(commands().describe(statement));
  }

  @Override
  public List<GroupResult> batchWrite(List<List<Mutation>> groups, Option<?>... options) {
    return await(commands().batchWrite(groups, options));
  }

  @Override
  public List<String> partition(Statement query) {
    return await(commands().partition(query));
  }

  @Override
  public <T> T get(Setting<T> setting) {
    return commands().core.settings.get(setting);
  }

  @Override
  public <T> void set(Setting<T> setting, T value) {
    await(commands().set(setting, value));
  }

  @Override
  public void reset() {
    await(commands().reset());
  }

  @Override
  public ConnectionState state() {
    return commands().core.state();
  }

  @Override
  public void cancel() {
    core.cancel();
  }

  /** Cancels the call that {@code caller} is in, and spares those of other threads. */
  public void cancelCallOf(Thread caller) {
    core.context().execute(() -> core.queue.stopAwaitedBy(caller, Operation.cancelledError()));
  }

  @Override
  public void onRetry(Consumer<RetryEvent> listener) {
    core.addListener(listener);
  }

  @Override
  public AsyncConnection async() {
    ConnectionCore target = commands().core;
    return new AsyncView(new Commands(target, false), target.database.callbacks, target.callbacks);
  }

  @Override
  public AsyncConnection async(Executor callbacks) {
    Executor threads = core.database.callbacks.behind(callbacks);
    return new AsyncView(
        new Commands(commands().core, false),
        threads,
        new OrderedExecutor(threads, core.scheduler()));
  }

  @Override
  public Database database() {
    return database;
  }

  @Override
  public void close() {
    Futures.join(core.close(), () -> {});
  }

  /** Inside a transaction function, a call on the connection itself joins that transaction. */
  private Commands commands() {
    Running running = function;
    return running != null && running.thread().equals(Thread.currentThread())
        ? running.commands()
        : own;
  }

  private <T> T runOnce(Function<Operations, T> work, ConnectionCore inner) {
    BlockingConnection transaction = new BlockingConnection(database, inner);
    Running mine = new Running(Thread.currentThread(), transaction.own);
    function = mine;
    try {
      return work.apply(transaction);
    } finally {
      // If this one was cancelled, another thread's function may have started since.
      if (mine.equals(function)) {
        function = null;
      }
    }
  }

  private static <T> T await(Operation<T> operation) {
    operation.waiter = Thread.currentThread();
    operation.submit();
    return Futures.join(operation.result, operation::interrupt);
  }

  /** Passes each try to the calling thread. It is used only in the context. */
  private static final class Handover<T> implements Function<ConnectionCore, CompletableFuture<T>> {
    CompletableFuture<@Nullable Turn<T>> tail = new CompletableFuture<>();

    @Override
    public CompletableFuture<T> apply(ConnectionCore inner) {
      Turn<T> turn = new Turn<>(inner, new CompletableFuture<>(), new CompletableFuture<>());
      CompletableFuture<@Nullable Turn<T>> awaited = tail;
      tail = turn.next();
      awaited.complete(turn);
      return turn.outcome();
    }
  }
}
