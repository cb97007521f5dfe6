package dev.crowfoot;

/** The priority of a request on Spanner's servers. */
public enum Priority {
  // In the order of their numbers in Spanner's protocol.

  /** Spanner's choice, which is {@link #HIGH}. */
  UNSPECIFIED,
  LOW,
  MEDIUM,
  HIGH
}
