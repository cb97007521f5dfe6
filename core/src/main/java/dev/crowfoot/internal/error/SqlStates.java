package dev.crowfoot.internal.error;

import dev.crowfoot.ErrorCode;

/** Maps an error to its standard SQLSTATE. */
public final class SqlStates {
  private SqlStates() {}

  /** Returns the state for a status code and the message that came with it. */
  public static String of(ErrorCode code, String message) {
    return switch (code) {
      case ALREADY_EXISTS -> "23505";
      case ABORTED -> "40001";
      case UNAVAILABLE -> "08006";
      case INVALID_ARGUMENT -> "42000";
      default -> "HY000";
    };
  }
}
