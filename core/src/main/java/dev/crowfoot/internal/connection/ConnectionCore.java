package dev.crowfoot.internal.connection;

import dev.crowfoot.CommitResult;
import dev.crowfoot.ConnectionState;
import dev.crowfoot.Dialect;
import dev.crowfoot.Option;
import dev.crowfoot.RetryEvent;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.OrderedExecutor;
import dev.crowfoot.internal.concurrent.Scheduler;
import dev.crowfoot.internal.concurrent.SerialContext;
import dev.crowfoot.internal.connection.Operation.Role;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.settings.SettingValues;
import dev.crowfoot.internal.transaction.Attempts;
import dev.crowfoot.internal.transaction.Backend;
import dev.crowfoot.internal.transaction.Execution;
import dev.crowfoot.internal.transaction.Host;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One connection's parts and its life. The blocking and the async face both submit to it. */
final class ConnectionCore implements Host {
  private static final String CLOSED = "The connection is closed.";
  private static final Duration CLOSE_GRACE = Duration.ofSeconds(10);
  private static final ConnectionState CLOSED_STATE =
      new ConnectionState(
          ConnectionState.Status.CLOSED,
          ConnectionState.Batch.NONE,
          CommitResult.NONE,
          Optional.empty());

  final DatabaseCore database;
  final ConnectionSettings settings;
  final OpenResults results = new OpenResults();
  final OperationQueue queue = new OperationQueue(this);
  final TransactionControl control;
  final Statements statements;

  /** Delivers futures and retry events on the driver's pool. */
  final OrderedExecutor callbacks;

  /** Completes, in the context, once nothing is left open. */
  final CompletableFuture<Void> closed = new CompletableFuture<>();

  private final SerialContext context;
  private final List<Consumer<RetryEvent>> listeners;
  private volatile ConnectionState state;
  private volatile boolean closing;
  private boolean shuttingDown;

  ConnectionCore(DatabaseCore database, SettingValues startup) {
    this(
        database,
        new SerialContext(),
        new ConnectionSettings(startup, startup),
        new CopyOnWriteArrayList<>(),
        null);
  }

  private ConnectionCore(
      DatabaseCore database,
      SerialContext context,
      ConnectionSettings settings,
      List<Consumer<RetryEvent>> listeners,
      @Nullable Attempts runnerAttempts) {
    this.database = database;
    this.context = context;
    this.settings = settings;
    this.listeners = listeners;
    this.callbacks = new OrderedExecutor(database.callbacks, database.scheduler);
    this.control = new TransactionControl(this, settings, results, runnerAttempts);
    this.statements = new Statements(this);
    this.state = control.state();
  }

  /** Returns a connection for one try of a transaction function. It shares this one's context. */
  ConnectionCore inner(Attempts attempts) {
    return new ConnectionCore(database, context, settings.copy(), listeners, attempts);
  }

  @Override
  public Backend backend() {
    return database.backend;
  }

  @Override
  public SerialContext context() {
    return context;
  }

  @Override
  public void enqueue(Function<Execution, CompletableFuture<Void>> work) {
    new Operation<Void>(
            this,
            Role.INTERNAL,
            self -> {
              configure(self, List.of());
              return work.apply(self);
            })
        .submit();
  }

  @Override
  public void publishState() {
    state = control.state();
  }

  Scheduler scheduler() {
    return database.scheduler;
  }

  ConnectionState state() {
    return closing ? CLOSED_STATE : state;
  }

  void configure(Operation<?> operation, List<Option<?>> options) {
    operation.configure(settings.with(options, control.inTransaction()));
  }

  <T> CompletableFuture<T> withDialect(
      Operation<?> operation, Function<Dialect, CompletableFuture<T>> work) {
    Dialect known = database.knownDialect();
    return known == null
        ? operation.scope().await(database.detectDialect(operation.settings())).thenCompose(work)
        : work.apply(known);
  }

  void onFinished(Operation<?> operation, @Nullable SpannerException error) {
    if (error != null) {
      control.onFailure(roleOf(operation), error);
    }
    publishState();
  }

  void addListener(Consumer<RetryEvent> listener) {
    listeners.add(listener);
  }

  void announce(RetryEvent event) {
    for (Consumer<RetryEvent> listener : listeners) {
      callbacks.execute(() -> listener.accept(event));
    }
  }

  void cancel() {
    context.execute(
        () -> {
          queue.stopCurrent(Operation.cancelledError());
          results.cancelAwaited();
        });
  }

  CompletableFuture<Void> close() {
    closing = true;
    context.execute(() -> shutDown(CLOSED));
    return closed;
  }

  /** Stops everything and rolls back. Later operations are refused with {@code why}. */
  CompletableFuture<Void> shutDown(String why) {
    if (!shuttingDown) {
      shuttingDown = true;
      queue.stopAll(Errors.cancelled(why), CLOSE_GRACE);
      Operation<Void> last =
          new Operation<>(
              this,
              Role.CONTROL,
              self -> {
                results.closeAll("its connection was closed");
                return control.abandonWork();
              });
      last.result.whenComplete((ignored, error) -> closed.complete(null));
      queue.seal(why, last);
    }
    return closed;
  }

  private Role roleOf(Operation<?> operation) {
    boolean begins =
        operation.role == Role.STATEMENT
            && operation instanceof StatementOperation failed
            && failed.opensUnit();
    return begins ? Role.BEGIN : operation.role;
  }
}
