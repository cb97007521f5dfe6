package dev.crowfoot.jdbc.internal.connection;

import dev.crowfoot.Dialect;

/** Quotes text for SQL. JDBC's own defaults double the quote, which GoogleSQL reads otherwise. */
final class Quoting {
  private Quoting() {}

  static String literal(String text, Dialect dialect) {
    return quote(text, "'", dialect);
  }

  /** A plain name that is in quotes already stays as it is. */
  static String identifier(String name, Dialect dialect) {
    String mark = dialect == Dialect.POSTGRESQL ? "\"" : "`";
    boolean quoted =
        name.length() > 2 && name.startsWith(mark) && name.indexOf(mark, 1) == name.length() - 1;
    return quote(quoted ? name.substring(1, name.length() - 1) : name, mark, dialect);
  }

  private static String quote(String text, String mark, Dialect dialect) {
    String escaped =
        dialect == Dialect.POSTGRESQL
            ? text.replace(mark, mark + mark)
            : text.replace("\\", "\\\\")
                .replace(mark, "\\" + mark)
                .replace("\n", "\\n")
                .replace("\r", "\\r");
    return mark + escaped + mark;
  }
}
