package dev.crowfoot.internal.sql;

import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;

/** Bounds on one statement. Each is above Spanner's own, so no valid statement meets it. */
public final class SqlLimits {
  /** In characters. Spanner takes a million in a query, and 10 MiB in a schema change. */
  public static final int MAX_LENGTH = 11_000_000;

  /** Spanner takes 950. */
  public static final int MAX_PARAMETERS = 10_000;

  /** In one string that is run as a whole. Script files have no such limit. */
  public static final int MAX_STATEMENTS = 10_000;

  private SqlLimits() {}

  /** Refuses text that is too long to be one statement. */
  public static void checkLength(String sql) {
    if (sql.length() > MAX_LENGTH) {
      throw tooLong("The statement");
    }
  }

  static SpannerException tooLong(String statement) {
    return Errors.limit(statement + " has more than the limit of " + MAX_LENGTH + " characters");
  }

  static SpannerException tooManyParameters() {
    return Errors.limit(
        "The statement has more than the limit of "
            + MAX_PARAMETERS
            + " parameters. Bind a long list as one array");
  }
}
