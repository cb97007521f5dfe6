package dev.crowfoot;

/** The priority of a request on Spanner's servers. */
public enum Priority {
  /** Spanner's choice, which is {@link #HIGH}. */
  UNSPECIFIED,
  LOW,
  MEDIUM,
  HIGH
}
