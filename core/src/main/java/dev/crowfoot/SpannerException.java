package dev.crowfoot;

import dev.crowfoot.internal.error.SqlStates;
import org.jspecify.annotations.Nullable;

/** Any failure, from Spanner or from the driver. The message starts with the code's name. */
public class SpannerException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final ErrorCode code;
  private final String detail;

  /** Creates an error with no cause. */
  public SpannerException(ErrorCode code, String detail) {
    this(code, detail, null);
  }

  /** Creates an error whose message is the code's name followed by {@code detail}. */
  public SpannerException(ErrorCode code, String detail, @Nullable Throwable cause) {
    super(code + ": " + detail, cause);
    this.code = code;
    this.detail = detail;
  }

  /** Returns the status code. */
  public ErrorCode code() {
    return code;
  }

  /** Returns the message without the code's name. */
  public String detail() {
    return detail;
  }

  /** Returns the five-character SQLSTATE, such as {@code 23505} for a duplicate key. */
  public String sqlState() {
    return SqlStates.of(code, detail);
  }
}
