package dev.crowfoot.internal.admin;

import com.google.longrunning.CancelOperationRequest;
import com.google.spanner.admin.database.v1.UpdateDatabaseDdlRequest;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.rpc.Method;
import dev.crowfoot.internal.rpc.Operation;
import dev.crowfoot.internal.rpc.OperationPoller;
import dev.crowfoot.internal.rpc.Rpc;
import dev.crowfoot.internal.rpc.UnaryCall;
import dev.crowfoot.internal.wire.WireWriter;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One schema operation. Its id is ours, so it runs once however often its request is sent. */
final class SchemaChange {
  /** How long a change that was given up has to confirm that it has stopped. */
  private static final Duration CANCEL_TIMEOUT = Duration.ofSeconds(2);

  private final Rpc rpc;
  private final Scope scope;
  private final List<String> statements;
  private final Consumer<DdlProgress> listener;
  private final String id = "crowfoot_" + UUID.randomUUID().toString().replace("-", "");
  private String name;
  private boolean accepted;

  SchemaChange(Rpc rpc, Scope scope, List<String> statements, Consumer<DdlProgress> listener) {
    this.rpc = rpc;
    this.scope = scope;
    this.statements = statements;
    this.listener = listener;
    this.name = rpc.databaseName() + "/operations/" + id;
  }

  /** Runs the change. If it still runs after {@code detachAfter}, that counts as success. */
  CompletableFuture<Void> run(byte[] descriptors, @Nullable Duration detachAfter) {
    UnaryCall call =
        rpc.unary(
            Method.UPDATE_DATABASE_DDL,
            rpc.adminRoute("database", rpc.databaseName()),
            request(descriptors),
            scope);
    Duration wait = detachAfter == null ? OperationPoller.LONGEST_WAIT : detachAfter;
    CompletableFuture<Operation> followed =
        submit(call)
            .thenCompose(first -> OperationPoller.follow(rpc, first, wait, scope, this::onState))
            .thenApply(
                last -> {
                  if (!last.isDone() && detachAfter == null) {
                    throw Scope.timeoutError();
                  }
                  return last;
                });
    return Futures.recover(followed, error -> onLostTrack(error, call.deliveries() > 0))
        .thenAccept(
            last -> {
              SpannerException error = last.error();
              if (error != null) {
                throw error;
              }
            });
  }

  private byte[] request(byte[] descriptors) {
    WireWriter out = new WireWriter();
    out.string(UpdateDatabaseDdlRequest.DATABASE_FIELD_NUMBER, rpc.databaseName());
    for (String statement : statements) {
      out.string(UpdateDatabaseDdlRequest.STATEMENTS_FIELD_NUMBER, statement);
    }
    out.string(UpdateDatabaseDdlRequest.OPERATION_ID_FIELD_NUMBER, id);
    if (descriptors.length > 0) {
      out.bytes(UpdateDatabaseDdlRequest.PROTO_DESCRIPTORS_FIELD_NUMBER, descriptors);
    }
    return out.toByteArray();
  }

  /**
   * A resent request may be refused because the first got through: as ALREADY_EXISTS, or, by a
   * server that checks the statements first, as a duplicate name. Only the operation can tell.
   */
  private CompletableFuture<Operation> submit(UnaryCall call) {
    return Futures.recover(
        call.start().thenApply(Operation::parse),
        refusal -> {
          if (call.deliveries() < 2 || leavesOutcomeOpen(refusal)) {
            return CompletableFuture.failedFuture(refusal);
          }
          return Futures.recover(
              OperationPoller.get(rpc, name, scope),
              error ->
                  CompletableFuture.failedFuture(
                      error.code() == ErrorCode.NOT_FOUND ? refusal : error));
        });
  }

  private void onState(Operation state) {
    accepted = true;
    if (!state.name().isEmpty()) {
      name = state.name();
    }
    listener.accept(DdlProgress.of(state, statements.size()));
  }

  private CompletableFuture<Operation> onLostTrack(SpannerException error, boolean sent) {
    boolean givenUp = scope.stopped() != null || error.code() == ErrorCode.DEADLINE_EXCEEDED;
    if (sent && givenUp) {
      return cancel(error);
    }
    boolean mayRun = accepted || (sent && leavesOutcomeOpen(error));
    return CompletableFuture.failedFuture(mayRun ? stillRunning(error) : error);
  }

  /** Cancels the operation and learns how far it got. One that was too quick for that succeeded. */
  private CompletableFuture<Operation> cancel(SpannerException why) {
    Scope grace = new Scope(scope.context(), scope.scheduler()).limit(CANCEL_TIMEOUT);
    byte[] request =
        new WireWriter().string(CancelOperationRequest.NAME_FIELD_NUMBER, name).toByteArray();
    return rpc.unary(Method.CANCEL_OPERATION, rpc.adminRoute("name", name), request, grace)
        .start()
        .handle((reply, refusal) -> refusal == null ? CANCEL_TIMEOUT : Duration.ZERO)
        .thenCompose(
            wait ->
                OperationPoller.get(rpc, name, grace)
                    .thenCompose(
                        state -> OperationPoller.follow(rpc, state, wait, grace, this::onState)))
        .handle(
            (last, error) -> {
              if (error != null || !last.isDone()) {
                throw stillRunning(why);
              }
              SpannerException outcome = last.error();
              if (outcome != null && outcome.code() == ErrorCode.CANCELLED) {
                throw why;
              }
              return last;
            });
  }

  private SpannerException stillRunning(SpannerException error) {
    return new SpannerException(
        error.code(),
        error.detail() + " The schema change may still be running, as operation " + name + ".",
        error);
  }

  private static boolean leavesOutcomeOpen(SpannerException error) {
    return switch (error.code()) {
      case UNAVAILABLE, UNKNOWN, INTERNAL, CANCELLED, DEADLINE_EXCEEDED -> true;
      default -> false;
    };
  }
}
