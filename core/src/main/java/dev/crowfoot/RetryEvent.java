package dev.crowfoot;

/**
 * One step in the driver's recovery from a failure.
 *
 * @param kind what happened
 * @param attempt which retry of this transaction it is, from 1
 * @param cause the error that started the retry, or that ended it
 */
public record RetryEvent(Kind kind, int attempt, SpannerException cause) {

  /** What happened. Each retry has a start, then one of the outcomes that follow it here. */
  public enum Kind {
    STARTED,
    SUCCEEDED,
    ABORTED_AGAIN,
    RESULT_CHANGED,
    FAILED,
    /** The transaction was aborted once more than may be retried. */
    ATTEMPTS_EXCEEDED,
    /** An update was too large for one transaction and is run again as Partitioned DML. */
    FALLBACK_STARTED,
    FALLBACK_SUCCEEDED,
    FALLBACK_FAILED
  }
}
