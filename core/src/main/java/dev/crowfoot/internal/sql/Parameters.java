package dev.crowfoot.internal.sql;

import dev.crowfoot.Dialect;
import dev.crowfoot.internal.sql.Lexer.Kind;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Collects a statement's parameters, and rewrites each {@code ?} to a form that Spanner knows. In a
 * statement that uses {@code $1}, a question mark is one of PostgreSQL's jsonb operators and stays.
 */
final class Parameters {
  private final String text;
  private final boolean postgresql;
  private final String head;
  private int copied;
  private int questionMarks;
  private int highestNumber;
  private @Nullable StringBuilder rewritten;

  /** By name in lower case, since Spanner ignores case. */
  private @Nullable Map<String, String> named;

  /** The text to send is {@code head}, then {@code text} from {@code from} on. */
  Parameters(String text, Dialect dialect, String head, int from) {
    this.text = text;
    this.postgresql = dialect == Dialect.POSTGRESQL;
    this.head = head;
    this.copied = from;
  }

  /** Takes note of the current token, if it is a parameter. */
  void accept(Lexer lexer) {
    if (lexer.kind() == Kind.QUESTION_MARK) {
      rewrite(lexer.start());
    } else if (lexer.kind() == Kind.NUMBERED_PARAMETER) {
      int number = 0;
      for (int i = lexer.start() + 1; i < lexer.end(); i++) {
        number = withinLimit(10 * number + text.charAt(i) - '0');
      }
      highestNumber = Math.max(highestNumber, number);
    } else if (lexer.kind() == Kind.NAMED_PARAMETER) {
      if (named == null) {
        named = new LinkedHashMap<>();
      }
      String name = lexer.value();
      named.putIfAbsent(name.toLowerCase(Locale.ROOT), name);
      withinLimit(named.size());
    }
  }

  /** Returns the text to send with values, or null if it needs no rewriting. */
  @Nullable String rewritten() {
    return rewritten == null || highestNumber > 0
        ? null
        : rewritten.append(text, copied, text.length()).toString();
  }

  List<String> names() {
    int positional = highestNumber > 0 ? highestNumber : questionMarks;
    if (positional == 0 && named == null) {
      return List.of();
    }
    List<String> names = new ArrayList<>(positional);
    for (int i = 1; i <= positional; i++) {
      String name = "p".concat(Integer.toString(i));
      names.add(name);
      if (named != null) {
        named.remove(name);
      }
    }
    if (named != null) {
      names.addAll(named.values());
    }
    return List.copyOf(names);
  }

  private void rewrite(int at) {
    questionMarks = withinLimit(questionMarks + 1);
    if (rewritten == null) {
      rewritten = new StringBuilder(text.length() + 32).append(head);
    }
    rewritten.append(text, copied, at);
    // Without a space, "LIMIT?" and "?AND" would each become a single name.
    if (postgresql && joins(at - 1)) {
      rewritten.append(' ');
    }
    rewritten.append(postgresql ? "$" : "@p").append(questionMarks);
    if (joins(at + 1)) {
      rewritten.append(' ');
    }
    copied = at + 1;
  }

  private boolean joins(int at) {
    return at >= 0
        && at < text.length()
        && (Lexer.isWordPart(text.charAt(at)) || text.charAt(at) == '$');
  }

  private static int withinLimit(int count) {
    if (count > SqlLimits.MAX_PARAMETERS) {
      throw SqlLimits.tooManyParameters();
    }
    return count;
  }
}
