package dev.crowfoot.jdbc.internal.connection;

import dev.crowfoot.BatchException;
import dev.crowfoot.StatementKind;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import java.sql.BatchUpdateException;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The statements of one {@code executeBatch}, and their counts as JDBC reports them. */
final class Batch {
  private final List<dev.crowfoot.Statement> statements = new ArrayList<>();
  private final boolean ddl;

  Batch(ParsedSql sql, dev.crowfoot.Statement first) throws SQLException {
    ddl = sql.kind() == StatementKind.DDL;
    add(sql, first);
  }

  void add(ParsedSql sql, dev.crowfoot.Statement statement) throws SQLException {
    boolean dml = sql.kind() == StatementKind.DML || sql.kind() == StatementKind.DML_RETURNING;
    if (ddl ? sql.kind() != StatementKind.DDL : !dml) {
      throw SqlErrors.invalid("A batch must hold only DML or only DDL statements");
    }
    statements.add(statement);
  }

  dev.crowfoot.Statement first() {
    return statements.get(0);
  }

  /** Runs the batch with {@code first}, whose options hold for all, in its first place. */
  long[] run(dev.crowfoot.Connection core, dev.crowfoot.Statement first) throws SQLException {
    statements.set(0, first);
    try {
      return counts(core.batch(statements));
    } catch (BatchException e) {
      SQLException cause = SqlErrors.translate(e);
      SQLException failure =
          new BatchUpdateException(
              cause.getMessage(), cause.getSQLState(), cause.getErrorCode(), counts(e.counts()), e);
      failure.setNextException(cause);
      throw failure;
    }
  }

  /** DML reports the statements that succeeded. DDL, which has no counts, reports on all. */
  private long[] counts(long[] succeeded) {
    if (!ddl) {
      return succeeded;
    }
    long[] outcomes = new long[statements.size()];
    Arrays.fill(outcomes, Statement.EXECUTE_FAILED);
    Arrays.fill(outcomes, 0, succeeded.length, Statement.SUCCESS_NO_INFO);
    return outcomes;
  }
}
