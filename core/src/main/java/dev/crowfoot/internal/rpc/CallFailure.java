package dev.crowfoot.internal.rpc;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.RetryDelay;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The cause of every error from the wire. It holds what decides the next step. */
final class CallFailure extends Exception implements RetryDelay {
  private static final long serialVersionUID = 1;

  enum Kind {
    /** Trying again would not help. */
    FINAL,
    /** No connection could be made, so nothing was sent. */
    UNREACHABLE,
    /** The call broke off, or the server cannot serve it just now. */
    INTERRUPTED,
    /** The server is short of a resource. */
    OVERLOADED,
    /** The project has made too many admin calls this minute. */
    ADMIN_QUOTA,
    /** The server no longer knows the session. */
    SESSION_LOST
  }

  private final Kind kind;
  private final @Nullable Duration retryDelay;

  CallFailure(Kind kind, @Nullable Throwable cause) {
    this(kind, null, cause);
  }

  CallFailure(Kind kind, @Nullable Duration retryDelay, @Nullable Throwable cause) {
    super(
        retryDelay == null ? kind.name() : kind + ", retry in " + retryDelay, cause, false, false);
    this.kind = kind;
    this.retryDelay = retryDelay;
  }

  /** Returns the kind of the first call failure among the causes of {@code error}. */
  static Kind kindOf(Throwable error) {
    for (Throwable link = error; link != null; link = link.getCause()) {
      if (link instanceof CallFailure failure) {
        return failure.kind;
      }
    }
    return Kind.FINAL;
  }

  SpannerException toError(ErrorCode code, String detail) {
    return new SpannerException(code, detail, this);
  }

  @Override
  public @Nullable Duration retryDelay() {
    return retryDelay;
  }
}
