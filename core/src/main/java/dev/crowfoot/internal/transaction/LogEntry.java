package dev.crowfoot.internal.transaction;

/** One request of a read/write transaction, and what its caller saw of the result. */
sealed interface LogEntry permits UpdateEntry, RowsEntry {
  /** Returns whether the caller saw an error, in which case the request may not have begun. */
  boolean failed();

  /** Returns whether it may have changed the transaction. */
  boolean writes();

  /** Returns about how many bytes its request takes. */
  long bytes();
}
