package dev.crowfoot.internal.rpc;

import io.grpc.Attributes;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ClientStreamTracer;
import io.grpc.Deadline;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * One try of a call on the wire. All of gRPC's work for it is done on its network thread, which is
 * therefore woken once, and no caller's gRPC context or virtual thread is involved.
 */
final class Attempt extends ClientCall.Listener<byte[]> implements Runnable {
  private final Call owner;
  private final Dialer dialer;
  private final Link link;
  private final Metadata headers;
  private final byte[] request;
  private final int credit;
  private final Deadline deadline;
  private final Departure departure = new Departure();
  private final AtomicBoolean ended = new AtomicBoolean();

  private volatile boolean cancelled;
  private @Nullable ClientCall<byte[], byte[]> call;

  /** Takes over a place that was counted on {@code link}. */
  Attempt(
      Call owner,
      Dialer dialer,
      Link link,
      Metadata headers,
      byte[] request,
      int credit,
      Deadline deadline) {
    this.owner = owner;
    this.dialer = dialer;
    this.link = link;
    this.headers = headers;
    this.request = request;
    this.credit = credit;
    this.deadline = deadline;
  }

  void start() {
    try {
      link.attach(dialer);
      submit(this);
    } catch (RuntimeException | Error e) {
      // Out of threads or file descriptors, say. The call must still end.
      fail(e);
    }
  }

  void request(int messages) {
    submit(
        () -> {
          if (call != null) {
            call.request(messages);
          }
        });
  }

  void cancel() {
    cancelled = true;
    submit(
        () -> {
          if (call != null) {
            call.cancel("The client gave up the call.", null);
          }
        });
  }

  /** Returns false only if it is certain that the request never left. Final once it has ended. */
  boolean mayHaveArrived() {
    return departure.connected;
  }

  /** Returns whether the deadline is at most {@code nanos} away. */
  boolean endsWithin(long nanos) {
    return deadline.timeRemaining(TimeUnit.NANOSECONDS) <= nanos;
  }

  @Override
  public void run() {
    try {
      ManagedChannel channel = cancelled ? null : link.channel(dialer);
      if (channel == null) {
        onClose(Status.CANCELLED, new Metadata());
        return;
      }
      CallOptions options =
          CallOptions.DEFAULT.withDeadline(deadline).withStreamTracerFactory(departure);
      ClientCall<byte[], byte[]> started = channel.newCall(owner.method.descriptor(), options);
      call = started;
      started.start(this, headers);
      started.request(credit);
      started.sendMessage(request);
      started.halfClose();
    } catch (RuntimeException | Error e) {
      fail(e);
      if (call != null) {
        call.cancel("The request could not be sent.", e);
      }
    }
  }

  @Override
  public void onMessage(byte[] message) {
    if (!ended.get()) {
      owner.onWireMessage(message);
    }
  }

  @Override
  public void onClose(Status status, Metadata trailers) {
    if (end()) {
      owner.onWireClose(this, status, trailers);
    }
  }

  private void fail(Throwable fault) {
    if (end()) {
      owner.onFault(this, fault);
    }
  }

  private boolean end() {
    boolean first = ended.compareAndSet(false, true);
    if (first) {
      link.leave();
    }
    return first;
  }

  private void submit(Runnable task) {
    if (!link.execute(task)) {
      onClose(Status.CANCELLED, new Metadata());
    }
  }

  /** Notes when gRPC gives the call a connection, which it does before it writes any byte. */
  private static final class Departure extends ClientStreamTracer.Factory {
    private volatile boolean connected;

    @Override
    public ClientStreamTracer newClientStreamTracer(
        ClientStreamTracer.StreamInfo info, Metadata headers) {
      return new ClientStreamTracer() {
        @Override
        public void streamCreated(Attributes transport, Metadata sent) {
          connected = true;
        }
      };
    }
  }
}
