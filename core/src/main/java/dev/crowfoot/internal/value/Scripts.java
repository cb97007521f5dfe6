package dev.crowfoot.internal.value;

import dev.crowfoot.Dialect;
import dev.crowfoot.Statement;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.sql.ScriptSplitter;
import dev.crowfoot.internal.sql.SqlCache;
import dev.crowfoot.internal.sql.SqlLimits;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** Cuts a string of several statements apart, and deals out its values. */
public final class Scripts {
  private Scripts() {}

  /**
   * Returns the statements, each with the script's options. All see the named values, and each
   * takes as many of the positional ones as it has parameters. One statement is returned as it is.
   */
  public static List<Statement> split(Statement script, Dialect dialect) {
    List<String> texts = texts(script.sql(), dialect);
    if (texts.size() < 2) {
      return List.of(script);
    }
    Parameters given = Internals.get().parameters(script);
    List<Statement> statements = new ArrayList<>();
    int dealt = 0;
    for (String text : texts) {
      int wanted = SqlCache.parse(text, dialect).parameterNames().size();
      statements.add(Internals.get().part(script, text, given.slice(dealt, dealt + wanted)));
      dealt += wanted;
    }
    if (given.isPositional() && dealt != given.count()) {
      throw Errors.invalid(
          "The number of values, " + given.count() + ", is not that of the parameters, " + dealt);
    }
    return statements;
  }

  private static List<String> texts(String sql, Dialect dialect) {
    SqlLimits.checkLength(sql);
    ScriptSplitter splitter = new ScriptSplitter(new StringReader(sql), dialect);
    List<String> texts = new ArrayList<>();
    try {
      for (ScriptSplitter.Piece piece; (piece = splitter.next()) != null; ) {
        if (texts.size() == SqlLimits.MAX_STATEMENTS) {
          throw Errors.limit(
              "One string cannot hold more than " + SqlLimits.MAX_STATEMENTS + " statements");
        }
        texts.add(piece.sql());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return texts;
  }
}
