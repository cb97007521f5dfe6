package dev.crowfoot.internal.rpc;

import com.google.longrunning.GetOperationRequest;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.Backoff;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.concurrent.Scheduler;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.wire.WireWriter;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Follows one operation: quickly at first, then slowly enough to spare the admin quota. */
public final class OperationPoller {
  /** How long an operation is waited for, unless the caller has less time. */
  public static final Duration LONGEST_WAIT = Duration.ofDays(2);

  private final Rpc rpc;
  private final Scope scope;
  private final Consumer<Operation> listener;
  private final Backoff pauses;
  private final long waitEnd;
  private final CompletableFuture<Operation> last = new CompletableFuture<>();

  private OperationPoller(Rpc rpc, Scope scope, Duration wait, Consumer<Operation> listener) {
    this.rpc = rpc;
    this.scope = scope;
    this.listener = listener;
    this.pauses = new Backoff(scope.scheduler(), Duration.ofMillis(20), 1.5, Duration.ofSeconds(5));
    this.waitEnd = scope.scheduler().nanoTime() + Scheduler.nanos(wait);
  }

  /** Asks once for the state of the operation {@code name}. */
  public static CompletableFuture<Operation> get(Rpc rpc, String name, Scope scope) {
    byte[] request =
        new WireWriter().string(GetOperationRequest.NAME_FIELD_NUMBER, name).toByteArray();
    return rpc.unary(Method.GET_OPERATION, rpc.adminRoute("name", name), request, scope)
        .start()
        .thenApply(Operation::parse);
  }

  /**
   * Polls until the operation is done or {@code wait} has passed, and returns its last state. The
   * listener sees every state, from {@code first} on.
   */
  public static CompletableFuture<Operation> follow(
      Rpc rpc, Operation first, Duration wait, Scope scope, Consumer<Operation> listener) {
    OperationPoller poller = new OperationPoller(rpc, scope, wait, listener);
    poller.step(CompletableFuture.completedFuture(first));
    return poller.last;
  }

  /** Waits for the operation that {@code reply} holds, and fails if it does. */
  public static CompletableFuture<Void> await(Rpc rpc, byte[] reply, Scope scope) {
    return follow(rpc, Operation.parse(reply), LONGEST_WAIT, scope, state -> {})
        .thenCompose(
            state -> {
              SpannerException error = state.isDone() ? state.error() : Scope.timeoutError();
              return error == null ? Futures.done() : CompletableFuture.failedFuture(error);
            });
  }

  /** Each poll starts a new chain, so a long wait builds up no futures. */
  private void step(CompletableFuture<Operation> polled) {
    polled
        .thenAccept(this::onState)
        .whenComplete(
            (ignored, error) -> {
              if (error != null) {
                last.completeExceptionally(error);
              }
            });
  }

  private void onState(Operation state) {
    listener.accept(state);
    long left = waitEnd - scope.scheduler().nanoTime();
    if (state.isDone() || left <= 0) {
      last.complete(state);
      return;
    }
    Duration pause = Duration.ofNanos(Math.min(left, pauses.next().toNanos()));
    step(scope.sleep(pause).thenCompose(ignored -> get(rpc, state.name(), scope)));
  }
}
