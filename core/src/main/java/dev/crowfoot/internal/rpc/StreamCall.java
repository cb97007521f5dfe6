package dev.crowfoot.internal.rpc;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.Scope;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A call with a stream of replies, under flow control. It is used inside its scope's context. */
public final class StreamCall extends Call {
  /** Hears the replies of one start, inside the scope's context. */
  public interface Listener {
    /** Takes the next message. One may still come between a cancel and the close. */
    void onMessage(byte[] message);

    /** Hears the end: once for each start, and never inside {@code start} or {@code cancel}. */
    void onClose(@Nullable SpannerException cause);
  }

  private @Nullable Listener listener;

  StreamCall(Rpc rpc, Method method, Route route, Scope scope) {
    super(rpc, method, route, scope);
  }

  /**
   * Sends the request and asks for {@code credit} messages. After the close it may be called again,
   * for the next attempt of the same request.
   */
  public void start(byte[] request, int credit, Listener listener) {
    this.listener = listener;
    send(request, credit, method.defaultTimeoutNanos());
  }

  /** Asks for more messages. */
  public void request(int messages) {
    addCredit(messages);
  }

  /**
   * Says that the last message is in, so that observers hear of the call before its reader ends.
   */
  public void answered() {
    report(ErrorCode.OK);
  }

  /** Ends the call, whose listener is then closed with {@code why}. */
  public void cancel(SpannerException why) {
    abort(why);
  }

  /** Returns how many of the starts that have ended may have reached the server. */
  public int deliveries() {
    return deliveryCount();
  }

  @Override
  void receive(byte[] message) {
    scope.context().execute(() -> Objects.requireNonNull(listener).onMessage(message));
  }

  @Override
  void onEnd(@Nullable SpannerException error, boolean mayHaveArrived) {
    SpannerException why = cancelledBy();
    // A cancel may have dropped messages, so even a clean end after it is not one.
    boolean cancelled = why != null && (mayHaveArrived || error == null);
    Objects.requireNonNull(listener).onClose(cancelled ? why : error);
  }
}
