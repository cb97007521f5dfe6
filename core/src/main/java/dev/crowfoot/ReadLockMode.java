package dev.crowfoot;

/** When the reads of a read/write transaction are protected. */
public enum ReadLockMode {
  /** Spanner's choice for the isolation level. */
  UNSPECIFIED,
  /** Reads take locks at once. */
  PESSIMISTIC,
  /** Reads take no locks and are checked at commit. */
  OPTIMISTIC
}
