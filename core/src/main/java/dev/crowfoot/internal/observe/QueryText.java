package dev.crowfoot.internal.observe;

import dev.crowfoot.Dialect;
import dev.crowfoot.internal.sql.Lexer;

/** SQL as a trace may show it: with its shape, and none of the data that was written into it. */
final class QueryText {
  private static final int MAX_LENGTH = 2048;

  private QueryText() {}

  /** Puts {@code ?} for each literal, drops comments and hints, and cuts off what is too long. */
  static String masked(String sql, Dialect dialect) {
    StringBuilder shown = new StringBuilder();
    Lexer lexer = new Lexer(sql, dialect);
    while (shown.length() < MAX_LENGTH && lexer.nextRaw()) {
      switch (lexer.kind()) {
        case STRING, NUMBER, UNCLOSED -> shown.append('?');
        case SPACE, COMMENT, HINT -> {
          if (!shown.isEmpty() && shown.charAt(shown.length() - 1) != ' ') {
            shown.append(' ');
          }
        }
        default ->
            shown.append(sql, lexer.start(), Math.min(lexer.end(), lexer.start() + MAX_LENGTH));
      }
    }
    return shown.toString().strip();
  }
}
