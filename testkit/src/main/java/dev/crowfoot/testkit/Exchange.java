package dev.crowfoot.testkit;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.Message;
import com.google.spanner.v1.PartialResultSet;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.Collections;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes one call from its arrival to its end: latency, gate, work, then messages under flow
 * control. Its steps run one at a time on the worker threads.
 */
final class Exchange extends ServerCall.Listener<byte[]> {
  private final StrictSpanner spanner;
  private final ServerCall<byte[], byte[]> wire;
  private final Metadata headers;
  private final @Nullable Deadline deadline = Context.current().getDeadline();
  private CompletableFuture<Void> steps = CompletableFuture.completedFuture(null);
  private volatile @Nullable Call received;
  private Fault fault = Fault.NONE;
  private @Nullable Gate gate;

  /** Set from the work until the end. */
  private @Nullable Reply reply;

  /** The work's own error, which ends the call in place of OK. */
  private @Nullable StatusRuntimeException failure;

  private boolean paused;
  private boolean ended;

  Exchange(StrictSpanner spanner, ServerCall<byte[], byte[]> wire, Metadata headers) {
    this.spanner = spanner;
    this.wire = wire;
    this.headers = headers;
  }

  @Override
  public void onMessage(byte[] request) {
    Call call =
        new Call(
            spanner.nextCallNumber(),
            wire.getMethodDescriptor().getFullMethodName(),
            request,
            headers,
            String.valueOf(wire.getAttributes().get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR)),
            deadline == null
                ? null
                : Duration.ofNanos(deadline.timeRemaining(TimeUnit.NANOSECONDS)));
    spanner.admit(call);
    fault = spanner.faults.faultFor(call);
    gate = spanner.faults.gateFor(call);
    received = call;
    spanner.log.add(call);
    Duration delay =
        spanner
            .latency()
            .plus(fault.kind == Fault.Kind.DELAY ? requireNonNull(fault.delay) : Duration.ZERO);
    if (delay.isZero()) {
      step(this::approach);
    } else {
      Transport.NETWORK.schedule(() -> step(this::approach), delay.toNanos(), TimeUnit.NANOSECONDS);
    }
  }

  @Override
  public void onReady() {
    Call call = received;
    if (call != null && call.isStreaming()) {
      step(this::pump);
    }
  }

  @Override
  public void onCancel() {
    Call call = received;
    if (call != null) {
      call.cancel();
      step(
          cancelled ->
              finish(cancelled, Statuses.error(StatusCode.CANCELLED, "Cancelled by the client.")));
    }
  }

  private synchronized void step(Consumer<Call> action) {
    Call call = requireNonNull(received);
    steps = steps.thenRunAsync(() -> run(call, action), Transport.WORKERS);
  }

  private void run(Call call, Consumer<Call> action) {
    try {
      if (!ended) {
        action.accept(call);
      }
    } catch (StatusRuntimeException e) {
      finish(call, e);
    } catch (RuntimeException | AssertionError e) {
      spanner.crashed(call, e);
      finish(call, Statuses.error(StatusCode.INTERNAL, "The strict Spanner failed: " + e));
    }
  }

  private void approach(Call call) {
    Gate at = gate;
    if (at != null && at.position() == Gate.BEFORE_WORK) {
      gate = null;
      at.hold(call, () -> step(this::work));
    } else {
      work(call);
    }
  }

  private void work(Call call) {
    if (call.isCancelled()) {
      return;
    }
    // ABORTED promises that nothing was written, so it cannot follow a commit's work.
    if (fault.code == StatusCode.ABORTED && spanner.transactions.hasCommitted(call)) {
      fault = Fault.NONE;
    }
    boolean abortsCommit =
        fault.kind == Fault.Kind.CUT
            && fault.code == StatusCode.ABORTED
            && call.method().equals("Commit");
    if (fault.kind == Fault.Kind.FAIL || abortsCommit) {
      throw spanner.strike(call, fault);
    }
    try {
      reply = spanner.serve(call, fault);
    } catch (StatusRuntimeException e) {
      // An error is a reply too: it can be held, lost or stalled.
      reply = new Reply(Collections.emptyIterator());
      failure = e;
    }
    pump(call);
  }

  private void pump(Call call) {
    Reply current = reply;
    while (current != null && !paused && !call.isCancelled()) {
      int sent = call.messagesSent();
      boolean more = current.messages.hasNext();
      Gate at = gate;
      if (at != null && isDue(call, at.position(), more)) {
        gate = null;
        paused = true;
        at.hold(call, () -> step(this::proceed));
      } else if (fault.kind == Fault.Kind.STALL && isDue(call, fault.position, more)) {
        paused = true;
      } else if (fault.kind == Fault.Kind.CUT && isDue(call, fault.position, more)) {
        throw spanner.strike(call, fault);
      } else if (!more) {
        finish(call, failure);
        return;
      } else if (sent > 0 && !wire.isReady()) {
        return;
      } else {
        send(call, current);
      }
    }
  }

  private void proceed(Call call) {
    paused = false;
    pump(call);
  }

  private static boolean isDue(Call call, int position, boolean more) {
    return !call.isStreaming() || !more || call.messagesSent() >= position;
  }

  private void send(Call call, Reply current) {
    if (call.messagesSent() == 0) {
      wire.sendHeaders(new Metadata());
    } else {
      current.checkGuard();
    }
    Object message = current.messages.next();
    current.sent(message);
    boolean interrupted =
        gate != null || fault.kind == Fault.Kind.CUT || fault.kind == Fault.Kind.STALL;
    if (interrupted && message instanceof PartialResultSet part) {
      // A client that has seen `last` would never notice what is still to happen.
      message = part.toBuilder().clearLast().build();
    }
    message = fault.rewriter.apply(message);
    call.countMessage();
    wire.sendMessage(message instanceof Message proto ? proto.toByteArray() : (byte[]) message);
  }

  /** Brings the server's state up to date before the client can react. */
  private void finish(Call call, @Nullable StatusRuntimeException error) {
    ended = true;
    if (error != null) {
      if (reply != null && call.messagesSent() == 0) {
        reply.lost();
      }
      spanner.failed(call, error);
    }
    reply = null;
    call.end(error == null ? StatusCode.OK : Statuses.code(error));
    spanner.ended(call);
    if (!call.isCancelled()) {
      wire.close(
          error == null ? Status.OK : error.getStatus(),
          error == null ? new Metadata() : Statuses.trailers(error));
    }
  }
}
