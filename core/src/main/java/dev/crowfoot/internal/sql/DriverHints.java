package dev.crowfoot.internal.sql;

import dev.crowfoot.Dialect;
import dev.crowfoot.Option;
import dev.crowfoot.Setting;
import dev.crowfoot.Settings;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.sql.Lexer.Kind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes the tag and the priority out of a statement's leading hints. The rest are Spanner's. */
final class DriverHints {
  private final String text;
  private final Dialect dialect;
  private @Nullable Option<?> tag;
  private @Nullable Option<?> priority;

  /** The text up to {@link #copied} without our hints, once there has been one. */
  private @Nullable StringBuilder kept;

  private int copied;

  DriverHints(String text, Dialect dialect) {
    this.text = text;
    this.dialect = dialect;
  }

  /** Reads the hint token in {@code text[start, end)}. */
  void read(int start, int end) {
    boolean postgresql = dialect == Dialect.POSTGRESQL;
    int from = postgresql ? start + "/*@".length() : text.indexOf('{', start) + 1;
    int to = end - (postgresql ? "*/" : "}").length();
    String body = text.substring(from, to);
    Lexer lexer = new Lexer(body, dialect);
    StringBuilder others = new StringBuilder();
    boolean found = false;
    int entry = 0;
    while (lexer.next()) {
      if (lexer.is("STATEMENT_TAG")) {
        tag = option(lexer, Settings.STATEMENT_TAG, "STATEMENT_TAG='tag'");
        found = true;
      } else if (lexer.is("RPC_PRIORITY")) {
        priority = option(lexer, Settings.RPC_PRIORITY, "RPC_PRIORITY=PRIORITY_LOW");
        found = true;
      } else {
        skipEntry(lexer);
        others.append(others.isEmpty() ? "" : ",").append(body, entry, lexer.start());
      }
      entry = lexer.end();
    }
    if (found) {
      if (kept == null) {
        kept = new StringBuilder();
      }
      kept.append(text, copied, start);
      if (!others.isEmpty()) {
        kept.append(text, start, from).append(others).append(text, to, end);
      }
      copied = end;
    }
  }

  boolean isEmpty() {
    return kept == null;
  }

  List<Option<?>> options() {
    if (tag == null) {
      return priority == null ? List.of() : List.of(priority);
    }
    return priority == null ? List.of(tag) : List.of(tag, priority);
  }

  /** Returns the text before a position that is past all leading hints, without ours. */
  String textBefore(int position) {
    String rest = text.substring(copied, position);
    return kept == null ? rest : kept.toString().concat(rest).stripLeading();
  }

  private static void skipEntry(Lexer lexer) {
    int depth = 0;
    while (lexer.kind() != Kind.END && (depth > 0 || !lexer.is(','))) {
      if (lexer.is('(') || lexer.is('[')) {
        depth++;
      } else if (lexer.is(')') || lexer.is(']')) {
        depth--;
      }
      lexer.next();
    }
  }

  private static <T> Option<T> option(Lexer lexer, Setting<T> setting, String example) {
    lexer.next();
    boolean valid = lexer.is('=');
    lexer.next();
    Kind kind = lexer.kind();
    String value = kind == Kind.WORD ? lexer.text() : lexer.value();
    valid &= kind == Kind.STRING || kind == Kind.QUOTED_NAME || kind == Kind.WORD;
    if (!valid || (lexer.next() && !lexer.is(','))) {
      throw Errors.invalid("Malformed hint. Expected the form " + example);
    }
    return setting.to(setting.parse(value));
  }
}
