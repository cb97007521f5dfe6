package dev.crowfoot.cli.internal.script;

import dev.crowfoot.ConnectionState;
import dev.crowfoot.Dialect;
import dev.crowfoot.Result;
import dev.crowfoot.Row;
import dev.crowfoot.Rows;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Statement;
import dev.crowfoot.StatementKind;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.internal.sql.ScriptSplitter;
import dev.crowfoot.internal.sql.ScriptSplitter.Piece;
import dev.crowfoot.internal.sql.SqlCache;
import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** One pass through one script. */
final class ScriptRun {
  private static final int MAX_DEPTH = 32;

  private final Session session;
  private final Script script;
  private final int depth;
  private final Dialect dialect;
  private final DdlBatch ddl;

  ScriptRun(Session session, Script script, int depth) {
    this.session = session;
    this.script = script;
    this.depth = depth;
    this.dialect = session.dialect();
    this.ddl = new DdlBatch(session, script);
  }

  void run() {
    try (Reader reader = script.open()) {
      ScriptSplitter splitter = new ScriptSplitter(reader, dialect);
      for (Piece piece; !session.hasQuit && (piece = splitter.next()) != null; ) {
        run(piece);
      }
    } catch (IOException e) {
      runDdl();
      throw script.unreadable(e);
    } catch (SpannerException tooLong) {
      runDdl();
      throw new ScriptException(script.name(), String.valueOf(tooLong.getMessage()));
    }
    runDdl();
  }

  private void run(Piece piece) {
    try {
      if (Thread.currentThread().isInterrupted()) {
        throw new ScriptException(script.place(piece.line()), "Cancelled.");
      }
      if (BackslashCommand.isOne(piece.sql())) {
        runDdl();
        new BackslashCommands(session, script, script.place(piece.line()))
            .run(piece.sql(), included -> include(included, piece));
        return;
      }
      ParsedSql parsed = SqlCache.parse(piece.sql(), dialect);
      if (ddl.accepts(parsed)) {
        ddl.add(piece);
        if (ddl.isFull()) {
          runDdl();
        }
      } else {
        runDdl();
        execute(piece);
      }
    } catch (SpannerException e) {
      // What stands before a malformed statement still runs.
      runDdl();
      throw ErrorReport.of(script, piece, dialect, e, "");
    }
  }

  private void include(Script included, Piece command) {
    if (depth == MAX_DEPTH) {
      throw new ScriptException(
          script.place(command.line()),
          "Scripts are included more than " + MAX_DEPTH + " deep. Does one include itself?");
    }
    new ScriptRun(session, included, depth + 1).run();
  }

  private void runDdl() {
    if (!ddl.isEmpty()) {
      long start = System.nanoTime();
      ddl.run();
      showTime(start);
    }
  }

  private void execute(Piece piece) {
    long start = System.nanoTime();
    boolean collecting = session.state().batch() != ConnectionState.Batch.NONE;
    Result<Rows> result;
    try {
      result = session.connection.execute(Statement.of(piece.sql()));
    } finally {
      session.monitor.endProgress();
      if (collecting) {
        session.catalog().forget();
      }
    }
    if (result.kind() == StatementKind.DDL) {
      session.catalog().forget();
    }
    if (result.rows().isPresent()) {
      try (Rows rows = result.rows().get()) {
        session.results.print(rows.columns(), () -> next(rows));
      }
    }
    if (collecting && result.kind() != StatementKind.CLIENT) {
      session.results.remark(Tags.of(piece.sql(), dialect) + " (waits for RUN BATCH)");
    } else if (result.updateCount().isPresent()) {
      session.results.remark(
          Tags.of(piece.sql(), dialect) + " " + result.updateCount().getAsLong());
    } else if (result.rows().isEmpty()) {
      session.results.remark(Tags.of(piece.sql(), dialect));
    }
    showTime(start);
  }

  /**
   * Rows that have already arrived involve no wait, which is where the driver sees an interrupt.
   */
  private static @Nullable Row next(Rows rows) {
    if (Thread.currentThread().isInterrupted()) {
      throw Errors.cancelled("The rest of the result was not read");
    }
    return rows.next() ? rows : null;
  }

  private void showTime(long start) {
    if (session.timing) {
      long micros = (System.nanoTime() - start) / 1000;
      session.messages.print("Time: " + BigDecimal.valueOf(micros, 3) + " ms");
    }
  }
}
