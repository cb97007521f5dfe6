package dev.crowfoot.internal.rpc;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.rpc.CallFailure.Kind;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A call with one reply, retried where that is safe. It is used inside its scope's context. A stop
 * cancels it and fails it with the stop's error, but a reply that is already in wins.
 */
public final class UnaryCall extends Call {
  private final byte[] request;
  private final CompletableFuture<byte[]> result = new CompletableFuture<>();

  private boolean once;
  private long defaultDeadline;
  private byte @Nullable [] reply;
  private @Nullable Retries retries;
  private @Nullable SpannerException waitingAfter;
  private boolean lastAttempt;

  UnaryCall(Rpc rpc, Method method, Route route, byte[] request, Scope scope) {
    super(rpc, method, route, scope);
    this.request = request;
  }

  /** Sends the request, and again after each failure that may pass. */
  public CompletableFuture<byte[]> start() {
    defaultDeadline = scope.scheduler().nanoTime() + method.defaultTimeoutNanos();
    send(request, 1, method.defaultTimeoutNanos());
    return result;
  }

  /** Sends a request that must not run twice: it is never resent once it may have arrived. */
  public CompletableFuture<byte[]> startOnce() {
    once = true;
    return start();
  }

  /** Returns how many attempts may have reached the server: 0 only if it is certain none did. */
  public int deliveries() {
    return deliveryCount();
  }

  /** Lets an attempt that is under way finish, and makes no other. */
  public void stopRetrying() {
    lastAttempt = true;
    if (waitingAfter != null) {
      result.completeExceptionally(waitingAfter);
    }
  }

  @Override
  void receive(byte[] message) {
    reply = message;
  }

  @Override
  void onEnd(@Nullable SpannerException error, boolean mayHaveArrived) {
    byte[] answer = reply;
    reply = null;
    if (answer != null && (error == null || isGivingUp(error))) {
      result.complete(answer);
    } else if (error == null) {
      SpannerException why = cancelledBy();
      result.completeExceptionally(
          why != null ? why : Errors.malformed(method.wireName() + " ended without a reply."));
    } else {
      Duration pause = pauseAfter(error, mayHaveArrived);
      if (pause == null) {
        result.completeExceptionally(mayHaveArrived ? error : unsent(error));
      } else {
        retryAfter(pause, error);
      }
    }
  }

  private boolean isGivingUp(SpannerException error) {
    return error == cancelledBy()
        || error.code() == ErrorCode.CANCELLED
        || error.code() == ErrorCode.DEADLINE_EXCEEDED;
  }

  /** Keeps a failure on our side from reading as the server's answer to an earlier attempt. */
  private SpannerException unsent(SpannerException error) {
    boolean soundsDefinite =
        error.code() != ErrorCode.UNAVAILABLE
            && error.code() != ErrorCode.CANCELLED
            && error.code() != ErrorCode.DEADLINE_EXCEEDED
            && error != scope.stopped();
    return deliveries() > 0 && soundsDefinite
        ? new SpannerException(
            ErrorCode.UNAVAILABLE,
            "A call broke off and could not be sent again. " + error.getMessage(),
            error)
        : error;
  }

  /** Returns the wait before the next attempt, or null if there is to be none. */
  private @Nullable Duration pauseAfter(SpannerException error, boolean mayHaveArrived) {
    Kind kind = CallFailure.kindOf(error);
    // The admin quota turns a call away before it runs.
    if (lastAttempt || (once && mayHaveArrived && kind != Kind.ADMIN_QUOTA)) {
      return null;
    }
    if (retries == null) {
      retries = new Retries(method, scope.scheduler());
    }
    Duration pause = retries.pauseAfter(error, attempts(), connectNanosLeft());
    boolean pastDefault =
        pause != null
            && scope.remainingNanos() == Scope.UNLIMITED
            && pause.compareTo(Duration.ofNanos(defaultNanosLeft())) >= 0;
    return pastDefault ? null : pause;
  }

  private void retryAfter(Duration pause, SpannerException error) {
    waitingAfter = error;
    scope
        .sleep(pause)
        .whenComplete(
            (ignored, stopped) -> {
              waitingAfter = null;
              if (stopped != null) {
                result.completeExceptionally(withReason(Errors.from(stopped), error));
              } else if (!result.isDone()) {
                send(request, 1, defaultNanosLeft());
              }
            });
  }

  private long defaultNanosLeft() {
    return defaultDeadline - scope.scheduler().nanoTime();
  }

  /** Adds to a timeout what the time was spent on. */
  private static SpannerException withReason(SpannerException stop, SpannerException last) {
    return stop.code() == ErrorCode.DEADLINE_EXCEEDED && last.code() != stop.code()
        ? new SpannerException(
            stop.code(), stop.detail() + " The last attempt failed with " + last.getMessage())
        : stop;
  }
}
