package dev.crowfoot.cli.internal.script;

import dev.crowfoot.Dialect;
import dev.crowfoot.internal.sql.ClientStatement;
import dev.crowfoot.internal.sql.Lexer;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.internal.sql.SqlCache;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The place in a statement that an error from Spanner speaks of. Spanner gives it only in its
 * message, in three ways.
 *
 * @param offset into the statement as it was written
 * @param message the error without Spanner's own position, which is not the script's
 */
record ErrorPosition(int offset, String message) {
  private static final int TAB_STOP = 8;

  /** The GoogleSQL query parser's form. The offending line and a caret follow it. */
  private static final Pattern AT = Pattern.compile(" \\[at (\\d{1,9}):(\\d{1,9})]");

  /** The GoogleSQL DDL parser's form, which comes after a copy of the statement. */
  private static final Pattern ON_LINE = Pattern.compile(" on line (\\d{1,9}), column (\\d{1,9})");

  /** PostgreSQL names a token and no position. */
  private static final Pattern QUOTED =
      Pattern.compile("(?:at or near|column|relation|type) \\\\?\"([^\"\\\\]+)\\\\?\"");

  /** Returns null if the message names no place, or none that is certain. */
  static @Nullable ErrorPosition find(String message, String written, Dialect dialect) {
    Matcher at = AT.matcher(message);
    if (at.find()) {
      return locate(at, written, dialect, message.substring(0, at.start()));
    }
    Matcher onLine = ON_LINE.matcher(message);
    if (onLine.find()) {
      String before = message.substring(0, onLine.start());
      int copy = before.indexOf("Error parsing Spanner DDL statement: ");
      int afterCopy = before.lastIndexOf(" : ");
      if (copy >= 0 && afterCopy > copy) {
        before = before.substring(0, copy) + before.substring(afterCopy + " : ".length());
      }
      return locate(onLine, written, dialect, before + message.substring(onLine.end()));
    }
    Matcher quoted = QUOTED.matcher(message);
    int offset = quoted.find() ? onlyOccurrence(quoted.group(1), written, dialect) : -1;
    if (message.contains("syntax error at end of input")) {
      offset = written.length();
    }
    return offset < 0 ? null : new ErrorPosition(offset, message);
  }

  private static @Nullable ErrorPosition locate(
      Matcher position, String written, Dialect dialect, String message) {
    String sent = sent(SqlCache.parse(written, dialect));
    int offset =
        offsetOf(sent, Integer.parseInt(position.group(1)), Integer.parseInt(position.group(2)));
    if (offset < 0) {
      return null;
    }
    return new ErrorPosition(
        written.endsWith(sent)
            ? offset + written.length() - sent.length()
            : sameToken(sent, offset, written, dialect),
        message);
  }

  private static String sent(ParsedSql statement) {
    ClientStatement client = statement.client();
    if (client instanceof ClientStatement.Explain explain) {
      return explain.statement().sql(false);
    } else if (client instanceof ClientStatement.Partition partition) {
      return partition.query().sql(false);
    } else if (client instanceof ClientStatement.RunPartitionedQuery run) {
      return run.query().sql(false);
    }
    return statement.sql(false);
  }

  /** Spanner counts characters from 1, and a tab up to the next tab stop. */
  private static int offsetOf(String text, int line, int column) {
    int offset = 0;
    for (int i = 1; i < line; i++) {
      offset = text.indexOf('\n', offset) + 1;
      if (offset == 0) {
        return -1;
      }
    }
    for (int at = 1; at < column && offset < text.length() && text.charAt(offset) != '\n'; ) {
      at += text.charAt(offset) == '\t' ? TAB_STOP - (at - 1) % TAB_STOP : 1;
      offset = text.offsetByCodePoints(offset, 1);
    }
    return offset;
  }

  /** The driver cuts only comments and leading hints, so tokens correspond from the end. */
  private static int sameToken(String sent, int offset, String written, Dialect dialect) {
    int index = tokensEndingAfter(0, written, dialect) - tokensEndingAfter(offset, sent, dialect);
    Lexer lexer = new Lexer(written, dialect);
    for (int i = 0; i <= Math.max(0, index); i++) {
      lexer.next();
    }
    return lexer.start();
  }

  private static int tokensEndingAfter(int offset, String text, Dialect dialect) {
    int count = 0;
    for (Lexer lexer = new Lexer(text, dialect); lexer.next(); ) {
      count += lexer.end() > offset ? 1 : 0;
    }
    return count;
  }

  private static int onlyOccurrence(String token, String written, Dialect dialect) {
    int found = -1;
    for (Lexer lexer = new Lexer(written, dialect); lexer.next(); ) {
      boolean isName = lexer.kind() == Lexer.Kind.WORD || lexer.kind() == Lexer.Kind.QUOTED_NAME;
      if (lexer.text().equals(token) || (isName && lexer.value().equals(token))) {
        if (found >= 0) {
          return -1;
        }
        found = lexer.start();
      }
    }
    return found;
  }
}
