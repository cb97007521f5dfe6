package dev.crowfoot;

/**
 * A commit was sent and no answer came: the transaction may or may not have been applied. It is
 * never run again automatically. Read the database to learn the outcome.
 */
public final class CommitUnknownException extends SpannerException {
  private static final long serialVersionUID = 1;

  /** Wraps the error that ended the commit call. */
  public CommitUnknownException(SpannerException cause) {
    super(
        ErrorCode.UNKNOWN,
        "The outcome of the commit is unknown: the transaction may have been applied. "
            + cause.getMessage(),
        cause);
  }

  @Override
  public String sqlState() {
    return "08007";
  }
}
