package dev.crowfoot.internal.connection;

import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.connection.Operation.Role;
import dev.crowfoot.internal.error.Errors;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a connection's operations one at a time, in order. It is used only in the context. */
final class OperationQueue {
  private static final int MAX_WAITING = 100_000;

  private final ConnectionCore core;
  private final ArrayDeque<Operation<?>> waiting = new ArrayDeque<>(4);
  private @Nullable Operation<?> running;
  private @Nullable Operation<?> overflow;
  private @Nullable String refusal;
  private boolean pumping;

  OperationQueue(ConnectionCore core) {
    this.core = core;
  }

  Iterable<Operation<?>> waiting() {
    return waiting;
  }

  void add(Operation<?> operation) {
    if (refusal != null) {
      reject(operation, Errors.precondition(refusal));
    } else if (waiting.size() >= MAX_WAITING && operation.role != Role.INTERNAL) {
      rejectForOverflow(operation);
    } else {
      waiting.add(operation);
      pump();
    }
  }

  /** Queues {@code last}, and refuses whatever comes later with {@code why}. */
  void seal(String why, Operation<?> last) {
    refusal = why;
    waiting.add(last);
    pump();
  }

  /** Stops the first operation that a caller is waiting for. */
  void stopCurrent(SpannerException why) {
    if (running != null && running.role != Role.INTERNAL) {
      running.stop(why);
    } else {
      firstOfACaller().ifPresent(operation -> operation.stop(why));
    }
  }

  /** Stops the operation that {@code waiter} blocks on, whether it runs or still waits. */
  void stopAwaitedBy(Thread waiter, SpannerException why) {
    Stream.concat(Stream.ofNullable(running), waiting.stream())
        .filter(operation -> waiter.equals(operation.waiter))
        .findFirst()
        .ifPresent(operation -> operation.stop(why));
  }

  /** Stops the driver's own work, if that alone keeps {@code stopped} from ending. */
  void makeWayFor(Operation<?> stopped, SpannerException why) {
    if (running != null
        && running.role == Role.INTERNAL
        && firstOfACaller().filter(stopped::equals).isPresent()) {
      running.stop(why);
    }
  }

  void stopAll(SpannerException why, Duration commitGrace) {
    // Those that wait come first, or stopping the running one could start them.
    for (Operation<?> operation : waiting.toArray(new Operation<?>[0])) {
      operation.stop(why, commitGrace);
    }
    if (running != null) {
      running.stop(why, commitGrace);
    }
  }

  private Optional<Operation<?>> firstOfACaller() {
    return waiting.stream().filter(operation -> operation.role != Role.INTERNAL).findFirst();
  }

  private void rejectForOverflow(Operation<?> operation) {
    SpannerException error =
        Errors.limit(
            "A connection can queue "
                + MAX_WAITING
                + " operations. Wait for some of them to finish.");
    // It leaves a gap in the caller's sequence, and may have been a begin. A failure in its place
    // keeps the rest from committing without it.
    if (overflow == null || !overflow.equals(waiting.peekLast())) {
      overflow =
          new Operation<Void>(core, Role.BEGIN, self -> CompletableFuture.failedFuture(error));
      waiting.add(overflow);
    }
    reject(operation, error);
  }

  private static void reject(Operation<?> operation, SpannerException error) {
    operation.finish();
    fail(operation, error);
  }

  private void pump() {
    if (pumping) {
      return;
    }
    pumping = true;
    try {
      while (running == null && !waiting.isEmpty()) {
        start(waiting.remove());
      }
    } finally {
      pumping = false;
    }
  }

  private <T> void start(Operation<T> operation) {
    running = operation;
    operation
        .start()
        .whenComplete(
            (value, thrown) -> {
              try {
                finish(operation, value, thrown == null ? null : Errors.from(thrown));
              } catch (RuntimeException | Error e) {
                operation.result.completeExceptionally(Errors.from(e));
              }
              running = null;
              // As a task of its own, since the call that ended this one may still be tidying up.
              if (!pumping && !waiting.isEmpty()) {
                core.context().execute(this::pump);
              }
            });
  }

  private <T> void finish(Operation<T> operation, T value, @Nullable SpannerException failure) {
    SpannerException error = failure;
    if (!operation.finish() && error == null) {
      if (value instanceof Reply reply) {
        reply.discard();
      }
      error = Operation.cancelledError();
    }
    core.onFinished(operation, error);
    if (error != null) {
      fail(operation, error);
      return;
    }
    if (operation.span != null) {
      operation.span.end(null);
    }
    operation.result.complete(value);
  }

  private static void fail(Operation<?> operation, SpannerException error) {
    if (operation.span != null) {
      operation.span.end(error);
    }
    operation.result.completeExceptionally(error);
  }
}
