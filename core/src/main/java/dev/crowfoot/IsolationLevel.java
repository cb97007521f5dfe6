package dev.crowfoot;

/** How a read/write transaction is isolated from others. */
public enum IsolationLevel {
  /** Spanner's choice, which is {@link #SERIALIZABLE}. */
  UNSPECIFIED,
  /** Transactions behave as if they ran one after another. */
  SERIALIZABLE,
  /** Reads see one snapshot, and only conflicting writes abort. Write skew is possible. */
  REPEATABLE_READ
}
