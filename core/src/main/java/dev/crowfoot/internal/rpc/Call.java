package dev.crowfoot.internal.rpc;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.Cancellable;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.observe.CallRecord;
import dev.crowfoot.internal.observe.Observer;
import dev.crowfoot.internal.rpc.CallFailure.Kind;
import io.grpc.Deadline;
import io.grpc.Metadata;
import io.grpc.Status;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One request and its attempts, made one at a time under one request number. All but the {@code
 * onWire} methods and {@link #onFault} run in the scope's context.
 */
abstract class Call {
  private static final Metadata NO_CREDENTIALS = new Metadata();
  private static final byte[] NO_REQUEST = {};

  /** How far the server's idea of the deadline may run ahead of ours. */
  private static final long DEADLINE_SLACK_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

  final Rpc rpc;
  final Method method;
  final Scope scope;
  private final Route route;
  private final long number;

  private int attempts;
  private int deliveries;
  private boolean unreachable;
  private long unreachableSince;

  // The attempt that is under way.
  private boolean open;
  private boolean reported;
  private byte[] request = NO_REQUEST;
  private int credit;
  private long startedAt;
  private long timeoutNanos;
  private String requestId = "";
  private Metadata credentials = NO_CREDENTIALS;
  private @Nullable Attempt attempt;
  private @Nullable Cancellable stopListener;
  private @Nullable SpannerException cancelledBy;
  private int messages;
  private long receivedBytes;

  Call(Rpc rpc, Method method, Route route, Scope scope) {
    this.rpc = rpc;
    this.method = method;
    this.route = route;
    this.scope = scope;
    this.number = rpc.headers().nextRequest();
  }

  /** Takes a message, on the network thread. */
  abstract void receive(byte[] message);

  /** Hears how an attempt ended: once for each {@link #send}, and never inside it. */
  abstract void onEnd(@Nullable SpannerException error, boolean mayHaveArrived);

  /** Makes an attempt. Its deadline is the scope's, or failing that {@code defaultNanos} away. */
  final void send(byte[] body, int firstCredit, long defaultNanos) {
    int current = ++attempts;
    long remaining = scope.remainingNanos();
    open = true;
    reported = false;
    request = body;
    credit = firstCredit;
    startedAt = scope.scheduler().nanoTime();
    timeoutNanos = remaining == Scope.UNLIMITED ? defaultNanos : remaining;
    requestId = "";
    attempt = null;
    cancelledBy = null;
    messages = 0;
    receivedBytes = 0;

    SpannerException stopped = rpc.isClosed() ? Failures.closed() : scope.stopped();
    if (stopped != null) {
      abort(stopped);
      return;
    }
    stopListener = scope.onStop(this::abort);
    Dialer dialer = rpc.dialer();
    Authorizer authorizer = rpc.authorizer();
    Metadata proof = authorizer == null ? NO_CREDENTIALS : authorizer.current();
    if (dialer != null && proof != null) {
      dispatch(dialer, proof, timeoutNanos);
    } else {
      dispatchWhenReady(
          current,
          proof == null && authorizer != null
              ? authorizer.fetch()
              : CompletableFuture.completedFuture(proof));
    }
  }

  final void addCredit(int more) {
    if (attempt != null) {
      attempt.request(more);
    } else {
      credit += more;
    }
  }

  /** Ends the attempt that is under way, if any, with {@code why}. */
  final void abort(SpannerException why) {
    if (!open || cancelledBy != null) {
      return;
    }
    cancelledBy = why;
    if (attempt != null) {
      attempt.cancel();
    } else {
      scope.context().execute(() -> finish(why, false));
    }
  }

  /** Returns why the latest attempt was cancelled, or null if it was not. */
  final @Nullable SpannerException cancelledBy() {
    return cancelledBy;
  }

  final int attempts() {
    return attempts;
  }

  final int deliveryCount() {
    return deliveries;
  }

  /** Returns how much longer a server that cannot be reached is waited for. */
  final long connectNanosLeft() {
    return unreachableSince + rpc.patience().connectNanos() - scope.scheduler().nanoTime();
  }

  final void onWireMessage(byte[] message) {
    messages++;
    receivedBytes += message.length;
    receive(message);
  }

  final void onWireClose(Attempt ended, Status status, Metadata trailers) {
    scope
        .context()
        .execute(
            () ->
                finish(
                    status.isOk() ? null : explain(ended, status, trailers),
                    ended.mayHaveArrived()));
  }

  final void onFault(Attempt ended, Throwable fault) {
    scope.context().execute(() -> finish(Errors.from(fault), ended.mayHaveArrived()));
  }

  private void dispatchWhenReady(int current, CompletableFuture<Metadata> proof) {
    CompletableFuture<Dialer> dialer = rpc.prepareDialer();
    scope
        .await(dialer.thenCompose(ready -> proof))
        .whenComplete(
            (granted, error) -> {
              if (current != attempts || cancelledBy != null) {
                return;
              }
              if (error != null) {
                abort(Errors.from(error));
              } else {
                long waited = scope.scheduler().nanoTime() - startedAt;
                dispatch(dialer.join(), granted, timeoutNanos - waited);
              }
            });
  }

  private void dispatch(Dialer dialer, Metadata proof, long nanos) {
    Link link = rpc.links().enter(route.home(), method);
    credentials = proof;
    requestId = rpc.headers().requestId(route.home().id(), number, attempts);
    Metadata headers = new Metadata();
    headers.merge(route.headers());
    headers.merge(proof);
    headers.put(Headers.REQUEST_ID, requestId);
    Deadline deadline = Deadline.after(nanos, TimeUnit.NANOSECONDS);
    attempt = new Attempt(this, dialer, link, headers, request, credit, deadline);
    attempt.start();
  }

  private SpannerException explain(Attempt ended, Status status, Metadata trailers) {
    Status.Code code = status.getCode();
    boolean brokeOff = code == Status.Code.CANCELLED || code == Status.Code.UNAVAILABLE;
    if (cancelledBy != null && (brokeOff || !ended.mayHaveArrived())) {
      return cancelledBy;
    }
    if (rpc.isClosed() && (brokeOff || !ended.mayHaveArrived())) {
      return Failures.closed();
    }
    // A server may answer the passing of the deadline by cancelling, just before we notice it.
    if ((code == Status.Code.DEADLINE_EXCEEDED || code == Status.Code.CANCELLED)
        && ended.endsWithin(DEADLINE_SLACK_NANOS)) {
      return overdue(ended.mayHaveArrived());
    }
    if (!ended.mayHaveArrived()) {
      return Failures.notConnected(status, rpc.endpoint());
    }
    Authorizer authorizer = rpc.authorizer();
    if (code == Status.Code.UNAUTHENTICATED && authorizer != null) {
      authorizer.reject(credentials);
    }
    return Failures.fromTrailers(status, trailers);
  }

  private SpannerException overdue(boolean connected) {
    String address = rpc.endpoint().address();
    return new SpannerException(
        ErrorCode.DEADLINE_EXCEEDED,
        connected
            ? "The timeout passed before " + method.wireName() + " was done."
            : "The timeout passed before Spanner could be reached at " + address + ".");
  }

  private void finish(@Nullable SpannerException error, boolean mayHaveArrived) {
    open = false;
    attempt = null;
    if (stopListener != null) {
      stopListener.cancel();
      stopListener = null;
    }
    if (mayHaveArrived) {
      deliveries++;
    }
    report(error == null ? ErrorCode.OK : error.code());
    request = NO_REQUEST;
    onEnd(boundOutage(error), mayHaveArrived);
  }

  /** Makes the error final once the server has been out of reach for the connect timeout. */
  private @Nullable SpannerException boundOutage(@Nullable SpannerException error) {
    if (error == null || CallFailure.kindOf(error) != Kind.UNREACHABLE) {
      unreachable = false;
      return error;
    }
    if (!unreachable) {
      unreachable = true;
      unreachableSince = startedAt;
    }
    return connectNanosLeft() > 0
        ? error
        : new CallFailure(Kind.FINAL, error.getCause()).toError(error.code(), error.detail());
  }

  /** Tells the observer of the attempt, once, if it was dispatched. */
  final void report(ErrorCode code) {
    if (reported || rpc.observer() == Observer.NONE || requestId.isEmpty()) {
      return;
    }
    reported = true;
    rpc.observer()
        .onCall(
            new CallRecord(
                method.wireName(),
                RequestSummary.of(method, request),
                requestId,
                attempts,
                code,
                Duration.ofNanos(scope.scheduler().nanoTime() - startedAt),
                request.length,
                messages,
                receivedBytes));
  }
}
