package dev.crowfoot.jdbc.internal.connection;

import dev.crowfoot.Dialect;
import dev.crowfoot.internal.sql.Lexer;
import dev.crowfoot.jdbc.internal.data.Temporals;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;

/**
 * Replaces JDBC's escapes for dates, times, functions, outer joins and limits. Braces that open
 * anything else, as in graph patterns and protobuf constructors, stay as they are.
 */
final class Escapes {
  private final Dialect dialect;
  private final List<Token> tokens = new ArrayList<>();

  /** A token's text with the space and comments before it. */
  private record Token(Lexer.Kind kind, String before, String text) {}

  private Escapes(String sql, Dialect dialect) {
    this.dialect = dialect;
    Lexer lexer = new Lexer(sql, dialect);
    int end = 0;
    while (lexer.next()) {
      tokens.add(new Token(lexer.kind(), sql.substring(end, lexer.start()), lexer.text()));
      end = lexer.end();
    }
    tokens.add(new Token(Lexer.Kind.END, sql.substring(end), ""));
  }

  static String replace(String sql, Dialect dialect) throws SQLException {
    Lexer lexer = new Lexer(sql, dialect);
    while (lexer.next()) {
      if (lexer.is('{')) {
        return new Escapes(sql, dialect).replaceAll();
      }
    }
    return sql;
  }

  private String replaceAll() throws SQLException {
    StringBuilder out = new StringBuilder();
    BitSet isEscape = new BitSet();
    int depth = 0;
    int at = 0;
    while (at < tokens.size()) {
      Token token = tokens.get(at);
      out.append(token.before());
      int used = token.text().equals("{") ? open(at, out) : 0;
      if (token.text().equals("{")) {
        isEscape.set(depth++, used > 0);
      }
      if (token.text().equals("}") && depth > 0 && isEscape.get(--depth)) {
        out.append(' ');
      } else if (used == 0) {
        out.append(token.text());
      }
      at += Math.max(used, 1);
    }
    return out.toString();
  }

  /** Writes the start of the escape whose brace is at {@code at}, and returns the tokens used. */
  private int open(int at, StringBuilder out) throws SQLException {
    String keyword = token(at + 1).text().toLowerCase(Locale.ROOT);
    Token operand = token(at + 2);
    switch (keyword) {
      case "d", "t", "ts" -> {
        if (operand.kind() == Lexer.Kind.STRING && token(at + 3).text().equals("}")) {
          out.append(' ').append(literal(keyword, operand.text()));
          return 3;
        }
      }
      case "fn" -> {
        if (operand.kind() == Lexer.Kind.WORD) {
          return 3 + function(at + 2, out.append(' '));
        }
      }
      case "oj" -> {
        if (operand.kind() == Lexer.Kind.WORD || operand.kind() == Lexer.Kind.QUOTED_NAME) {
          return 2;
        }
      }
      case "limit" -> {
        if (operand.kind() == Lexer.Kind.NUMBER || operand.kind() == Lexer.Kind.QUESTION_MARK) {
          out.append(" LIMIT ");
          return 2;
        }
      }
      default -> {}
    }
    return 0;
  }

  /** A time has the JVM's zone, as it has in a parameter, and not the database's. */
  private String literal(String keyword, String quoted) throws SQLException {
    if (keyword.equals("d")) {
      return "CAST(" + quoted + " AS DATE)";
    }
    Timestamp time = Temporals.toTimestamp(quoted.substring(1, quoted.length() - 1), null);
    String type = dialect == Dialect.POSTGRESQL ? "timestamptz" : "TIMESTAMP";
    return "CAST('" + time.toInstant() + "' AS " + type + ")";
  }

  /** Writes Spanner's name for a function, and returns how many tokens after the name it drops. */
  private int function(int at, StringBuilder out) {
    String written = token(at).text();
    String name =
        switch (written.toUpperCase(Locale.ROOT)) {
          case "UCASE" -> "UPPER";
          case "LCASE" -> "LOWER";
          case "IFNULL" -> "COALESCE";
          case "LOG" -> "LN";
          case "CEILING" -> "CEIL";
          case "TRUNCATE" -> "TRUNC";
          case "NOW", "CURRENT_TIMESTAMP" -> "CURRENT_TIMESTAMP";
          case "CURDATE", "CURRENT_DATE" -> "CURRENT_DATE";
          default -> written;
        };
    out.append(name);
    // PostgreSQL takes these two only without brackets.
    boolean bare = name.startsWith("CURRENT_");
    return bare && token(at + 1).text().equals("(") && token(at + 2).text().equals(")") ? 2 : 0;
  }

  private Token token(int at) {
    return tokens.get(Math.min(at, tokens.size() - 1));
  }
}
