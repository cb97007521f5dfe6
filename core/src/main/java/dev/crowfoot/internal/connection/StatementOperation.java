package dev.crowfoot.internal.connection;

import dev.crowfoot.Dialect;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Statement;
import dev.crowfoot.StatementKind;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.sql.ClientStatement;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.internal.sql.SqlCache;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The execution of one statement. An update ahead of it in the queue may run it early. */
final class StatementOperation extends Operation<Reply> {
  /** What the caller can take. */
  enum Wanted {
    ANYTHING,
    /** Anything, with all its rows read before the operation ends. */
    WHOLE,
    ROWS,
    COUNT;

    void check(ParsedSql sql) {
      if (this == ROWS && !sql.returnsRows()) {
        throw Errors.invalid(
            "This statement returns no rows. Run it as an update, or with execute.");
      }
      if (this == COUNT && sql.kind() == StatementKind.QUERY) {
        throw Errors.invalid("This statement is a query. Run it as one, or with execute.");
      }
    }
  }

  final Statement statement;
  final Wanted wanted;

  /** Its outcome, if it travelled with an earlier update. */
  @Nullable CompletableFuture<Reply> early;

  StatementOperation(ConnectionCore core, Role role, Statement statement, Wanted wanted) {
    super(core, role, self -> core.statements.execute((StatementOperation) self));
    this.statement = statement;
    this.wanted = wanted;
  }

  /** Returns whether the statements behind it count on it to keep them out of autocommit. */
  boolean opensUnit() {
    return ParsedSql.opensUnit(statement.sql(), likelyDialect());
  }

  /** A commit ends its transaction whatever its outcome, as SQL too. */
  @Override
  boolean runsEvenIfStopped() {
    ClientStatement client = asClientStatement();
    return client instanceof ClientStatement.Commit || client instanceof ClientStatement.Rollback;
  }

  @Override
  CompletableFuture<Reply> start() {
    return early == null ? super.start() : early;
  }

  private @Nullable ClientStatement asClientStatement() {
    try {
      return SqlCache.parse(statement.sql(), likelyDialect()).client();
    } catch (SpannerException malformed) {
      return null;
    }
  }

  private Dialect likelyDialect() {
    return Objects.requireNonNullElse(core.database.knownDialect(), Dialect.GOOGLE_STANDARD_SQL);
  }
}
