package dev.crowfoot.internal.transaction;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import org.jspecify.annotations.Nullable;

/** What an error says about the work that raised it. */
public final class StatementErrors {
  private StatementErrors() {}

  /** Returns what later statements get in a transaction that {@code cause} made rollback-only. */
  public static SpannerException afterwards(SpannerException cause) {
    return isStop(cause)
        ? new SpannerException(
            ErrorCode.FAILED_PRECONDITION,
            "The transaction can only roll back, because one of its statements was cancelled or timed out.",
            cause)
        : cause;
  }

  /** Returns whether the work was cancelled or timed out. */
  public static boolean isStop(SpannerException error) {
    return error.code() == ErrorCode.CANCELLED || error.code() == ErrorCode.DEADLINE_EXCEEDED;
  }

  /** Returns whether the server judged the request itself, so that we know what became of it. */
  static boolean isDefinite(SpannerException error) {
    return switch (error.code()) {
      case INVALID_ARGUMENT,
          NOT_FOUND,
          ALREADY_EXISTS,
          FAILED_PRECONDITION,
          OUT_OF_RANGE,
          UNIMPLEMENTED,
          PERMISSION_DENIED ->
          true;
      default -> false;
    };
  }

  /** Returns whether a call that was sent at most once certainly did nothing. */
  static boolean wasRefused(SpannerException error, int deliveries) {
    return deliveries == 0 || isDefinite(error) || error.code() == ErrorCode.UNAUTHENTICATED;
  }

  static boolean isAbort(SpannerException error) {
    return error.code() == ErrorCode.ABORTED;
  }

  /** Returns whether a caller could not tell the two apart. */
  static boolean same(@Nullable SpannerException first, @Nullable SpannerException second) {
    if (first == null || second == null) {
      return first == null && second == null;
    }
    return first.code() == second.code() && first.detail().equals(second.detail());
  }

  static boolean isTooManyMutations(SpannerException error) {
    return error.code() == ErrorCode.INVALID_ARGUMENT
        && (error.detail().contains("too many mutations")
            || error.detail().contains("Transaction resource limits exceeded"));
  }
}
