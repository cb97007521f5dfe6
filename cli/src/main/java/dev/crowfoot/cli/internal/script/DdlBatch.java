package dev.crowfoot.cli.internal.script;

import dev.crowfoot.BatchException;
import dev.crowfoot.ConnectionState;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Statement;
import dev.crowfoot.StatementKind;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.internal.sql.ScriptSplitter.Piece;
import java.util.ArrayList;
import java.util.List;

/**
 * Consecutive DDL statements of a script. They go to Spanner as one schema change, and end as they
 * would one by one: those before the first failure take effect, and the rest do not.
 */
final class DdlBatch {
  /** At three bytes a character, with the statement that crosses it, within Spanner's 10 MiB. */
  private static final int MAX_CHARACTERS = 2_000_000;

  private static final int QUOTED_CHARACTERS = 60;

  private final Session session;
  private final Script script;
  private final List<Piece> pieces = new ArrayList<>();
  private int characters;
  private int applied;

  DdlBatch(Session session, Script script) {
    this.session = session;
    this.script = script;
  }

  /** Proto descriptors are set for one statement, so that statement goes alone. */
  boolean accepts(ParsedSql statement) {
    return statement.kind() == StatementKind.DDL
        && !statement.createsDatabase()
        && statement.droppedDatabase() == null
        && session.state().batch() == ConnectionState.Batch.NONE
        && session.connection.get(Settings.PROTO_DESCRIPTORS).isEmpty()
        && session.connection.get(Settings.PROTO_DESCRIPTORS_FILE_PATH).isEmpty();
  }

  void add(Piece piece) {
    pieces.add(piece);
    characters += piece.sql().length();
  }

  boolean isEmpty() {
    return pieces.isEmpty();
  }

  boolean isFull() {
    return characters >= MAX_CHARACTERS;
  }

  void run() {
    try {
      applyUpTo(pieces.size());
    } finally {
      List<Piece> done = List.copyOf(pieces.subList(0, applied));
      pieces.clear();
      characters = 0;
      applied = 0;
      session.catalog().forget();
      for (Piece piece : done) {
        session.results.remark(Tags.of(piece.sql(), session.dialect()));
      }
    }
  }

  private void applyUpTo(int end) {
    List<Statement> statements = new ArrayList<>();
    for (Piece piece : pieces.subList(applied, end)) {
      statements.add(Statement.of(piece.sql()));
    }
    try {
      session.connection.batch(statements);
      applied = end;
    } catch (SpannerException e) {
      boolean ran = session.monitor.endProgress();
      int succeeded = e instanceof BatchException partly ? partly.counts().length : 0;
      if (ran || succeeded > 0 || statements.size() == 1 || !blamesAStatement(e)) {
        applied += succeeded;
        Piece failed = pieces.get(Math.min(applied, end - 1));
        throw ErrorReport.of(script, failed, session.dialect(), e, outcome(e));
      }
      // Spanner checks a whole batch before it runs any, and does not say which one it refused.
      applyUpTo(applied + statements.size() / 2);
      applyUpTo(end);
    } finally {
      session.monitor.endProgress();
    }
  }

  /** After any other error, such as a lost connection, the change may still be running. */
  private static boolean blamesAStatement(SpannerException error) {
    return switch (error.code()) {
      case INVALID_ARGUMENT,
          FAILED_PRECONDITION,
          NOT_FOUND,
          ALREADY_EXISTS,
          OUT_OF_RANGE,
          UNIMPLEMENTED ->
          true;
      default -> false;
    };
  }

  private String outcome(SpannerException error) {
    if (pieces.size() == 1) {
      return "";
    }
    boolean certain = blamesAStatement(error) || error.code() == ErrorCode.PERMISSION_DENIED;
    StringBuilder text = new StringBuilder("\nOf this batch of " + pieces.size());
    text.append(" DDL statements, ").append(applied == 0 ? "none" : applied);
    text.append(certain ? " took effect" : " had taken effect when Spanner last answered");
    text.append(applied == 0 ? "." : ":");
    for (Piece piece : pieces.subList(0, applied)) {
      text.append("\n  line ").append(piece.line()).append(": ").append(firstLine(piece.sql()));
    }
    return text.toString();
  }

  private static String firstLine(String sql) {
    String line = sql.lines().findFirst().orElse("");
    return line.length() <= QUOTED_CHARACTERS ? line : line.substring(0, QUOTED_CHARACTERS) + "...";
  }
}
