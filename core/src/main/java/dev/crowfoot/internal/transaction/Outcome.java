package dev.crowfoot.internal.transaction;

import dev.crowfoot.CommitResult;
import dev.crowfoot.internal.concurrent.SerialContext;
import dev.crowfoot.internal.result.Cursor;
import dev.crowfoot.internal.result.ResultStream;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a streamed request gave.
 *
 * @param cursor its rows, unless they were discarded
 * @param stream its columns, and its count and plan if it has been read to the end
 * @param commit the commit that it made in autocommit
 * @param readTimestamp the snapshot that it saw, if it was read-only
 */
public record Outcome(
    @Nullable Cursor cursor,
    ResultStream stream,
    CommitResult commit,
    @Nullable Instant readTimestamp) {

  /** Returns the outcome of a result that no transaction needs to watch. */
  static Outcome of(
      Delivery.Fetched fetched,
      Delivery delivery,
      SerialContext context,
      CommitResult commit,
      @Nullable Instant readTimestamp) {
    Cursor cursor = delivery == Delivery.DISCARD ? null : new Cursor(fetched.rows(), context, null);
    return new Outcome(cursor, fetched.stream(), commit, readTimestamp);
  }
}
