package dev.crowfoot;

/** One statement of a batch failed. Those before it ran, and those after it did not. */
public final class BatchException extends SpannerException {
  private static final long serialVersionUID = 1;

  private final long[] counts;
  private final String sqlState;

  /** Wraps the error of the statement that follows the {@code counts.length} that succeeded. */
  public BatchException(SpannerException cause, long[] counts) {
    super(cause.code(), cause.detail(), cause);
    this.counts = counts.clone();
    this.sqlState = cause.sqlState();
  }

  /**
   * Returns one update count for each statement that succeeded; DDL counts as 0. In autocommit, DML
   * that succeeded was rolled back with the rest. DDL that succeeded stays.
   */
  public long[] counts() {
    return counts.clone();
  }

  @Override
  public String sqlState() {
    return sqlState;
  }
}
