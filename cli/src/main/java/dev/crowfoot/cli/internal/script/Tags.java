package dev.crowfoot.cli.internal.script;

import dev.crowfoot.Dialect;
import dev.crowfoot.internal.sql.Lexer;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;

/** The words that acknowledge a statement without rows, such as {@code CREATE TABLE}. */
final class Tags {
  /** Words that say too little without the next one. */
  private static final Set<String> INCOMPLETE =
      Set.of(
          ("CREATE ALTER DROP RENAME START RUN ABORT OR REPLACE UNIQUE NULL_FILTERED SEARCH VECTOR"
                  + " CHANGE PROTO PROPERTY LOCALITY")
              .split(" ", -1));

  private Tags() {}

  static String of(String sql, Dialect dialect) {
    StringJoiner tag = new StringJoiner(" ");
    Lexer lexer = new Lexer(sql, dialect);
    while (lexer.next()) {
      if (lexer.kind() == Lexer.Kind.WORD) {
        String word = lexer.text().toUpperCase(Locale.ROOT);
        tag.add(word);
        if (!INCOMPLETE.contains(word)) {
          break;
        }
      }
    }
    return tag.toString();
  }
}
