package dev.crowfoot.internal.error;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;

/** The errors that the driver raises by itself. No message may hold a value or a credential. */
public final class Errors {
  private Errors() {}

  /** The caller's input is wrong in any state. */
  public static SpannerException invalid(String detail) {
    return new SpannerException(ErrorCode.INVALID_ARGUMENT, detail);
  }

  /** The call is not allowed in the present state. */
  public static SpannerException precondition(String detail) {
    return new SpannerException(ErrorCode.FAILED_PRECONDITION, detail);
  }

  /** A value does not fit the type that was asked for. */
  public static SpannerException outOfRange(String detail) {
    return new SpannerException(ErrorCode.OUT_OF_RANGE, detail);
  }

  /** One of the driver's stated limits was passed. */
  public static SpannerException limit(String detail) {
    return new SpannerException(ErrorCode.RESOURCE_EXHAUSTED, detail);
  }

  /** The server's reply breaks the protocol. */
  public static SpannerException malformed(String detail) {
    return new SpannerException(ErrorCode.INTERNAL, detail);
  }

  /** The caller stopped the work. */
  public static SpannerException cancelled(String detail) {
    return new SpannerException(ErrorCode.CANCELLED, detail);
  }

  /** Strips the wrappers that futures add. */
  public static Throwable unwrap(Throwable error) {
    Throwable cause = error.getCause();
    boolean wrapper = error instanceof CompletionException || error instanceof ExecutionException;
    return wrapper && cause != null ? unwrap(cause) : error;
  }

  /**
   * Returns the failure of a future as our own error. Anything foreign is a fault of the driver.
   */
  public static SpannerException from(Throwable error) {
    Throwable cause = unwrap(error);
    return cause instanceof SpannerException ours
        ? ours
        : new SpannerException(ErrorCode.INTERNAL, "Unexpected " + cause, cause);
  }
}
