package dev.crowfoot;

import org.jspecify.annotations.Nullable;

/**
 * The driver replayed a transaction and a statement gave another result than the one the caller had
 * seen. Nothing was written. Roll back and run the transaction again.
 */
public final class ResultChangedException extends SpannerException {
  private static final long serialVersionUID = 1;
  private static final int SQL_SHOWN = 200;

  private final String sql;

  /** Names the statement whose result changed. */
  public ResultChangedException(String sql, @Nullable Throwable cause) {
    super(
        ErrorCode.ABORTED,
        "The transaction was replayed and this statement's result had changed: "
            + (sql.length() > SQL_SHOWN ? sql.substring(0, SQL_SHOWN) + "..." : sql),
        cause);
    this.sql = sql;
  }

  /** Returns the text of the statement whose result changed. */
  public String sql() {
    return sql;
  }
}
