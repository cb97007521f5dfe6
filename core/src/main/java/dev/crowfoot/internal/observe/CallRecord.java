package dev.crowfoot.internal.observe;

import dev.crowfoot.ErrorCode;
import java.time.Duration;

/**
 * One finished attempt of a call to Spanner. It holds no SQL, value or credential.
 *
 * @param method the name of the call, such as {@code ExecuteStreamingSql}
 * @param summary what else the request did, such as {@code begin, 3 statements}; may be empty
 * @param requestId the id by which Spanner knows the attempt
 * @param attempt 1 for the first try of a request
 * @param code how the attempt ended
 * @param elapsed the time from its start to its end
 * @param requestBytes the size of the request
 * @param messages the number of replies
 * @param responseBytes the size of the replies together
 */
public record CallRecord(
    String method,
    String summary,
    String requestId,
    int attempt,
    ErrorCode code,
    Duration elapsed,
    int requestBytes,
    int messages,
    long responseBytes) {
  /** Returns a line such as {@code ExecuteSql (begin) OK 1.4 ms}. */
  @Override
  public String toString() {
    long tenths = elapsed.toNanos() / 100_000;
    return method
        + (summary.isEmpty() ? "" : " (" + summary + ")")
        + " "
        + code
        + " "
        + tenths / 10
        + "."
        + tenths % 10
        + " ms"
        + (attempt == 1 ? "" : ", attempt " + attempt);
  }
}
