package dev.crowfoot.internal.transaction;

import dev.crowfoot.BatchException;
import dev.crowfoot.CommitResult;
import dev.crowfoot.SpannerException;
import org.jspecify.annotations.Nullable;

/**
 * What one request of DML gave.
 *
 * @param counts one for each statement that succeeded
 * @param error the definite error of the next statement, if one failed
 * @param wholeCall whether that error refused the whole request rather than one statement
 * @param commit the commit that it made in autocommit
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and copied before a user sees it.
public record Counts(
    long[] counts, @Nullable SpannerException error, boolean wholeCall, CommitResult commit) {

  static Counts of(long count) {
    return new Counts(new long[] {count}, null, false, CommitResult.NONE);
  }

  static Counts refused(SpannerException error) {
    return new Counts(new long[0], error, true, CommitResult.NONE);
  }

  Counts committed(CommitResult result) {
    return new Counts(counts, error, wholeCall, result);
  }

  /** Returns the counts of a batch, or throws its failure. */
  public long[] ofBatch() {
    if (error != null) {
      throw new BatchException(error, counts);
    }
    return counts.clone();
  }
}
