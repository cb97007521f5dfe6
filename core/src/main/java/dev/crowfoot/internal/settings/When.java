package dev.crowfoot.internal.settings;

/** When a setting may be changed. */
public enum When {
  /** Only in the URL or the builder. */
  STARTUP,
  /** While no transaction or batch is open. */
  OUTSIDE_TRANSACTION,
  /** Until the transaction's first statement. */
  BEFORE_FIRST_STATEMENT,
  /** While no batch is open. */
  OUTSIDE_BATCH,
  ANY_TIME
}
