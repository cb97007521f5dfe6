package dev.crowfoot.internal.sql;

import dev.crowfoot.Dialect;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over the tokens of SQL text. It accepts any text, takes linear time and allocates
 * nothing until asked for a token's text.
 */
public final class Lexer {
  /** The kinds of token. */
  public enum Kind {
    /** A keyword or a name without quotes. */
    WORD,
    QUOTED_NAME,
    /** A string or bytes literal in any form, with its prefix. */
    STRING,
    /** A digit and the letters and digits behind it. A point or a sign is a symbol. */
    NUMBER,
    QUESTION_MARK,
    /** GoogleSQL's {@code @name}. */
    NAMED_PARAMETER,
    /** PostgreSQL's {@code $1}. */
    NUMBERED_PARAMETER,
    /** A whole hint: braces after an at sign, or a PostgreSQL comment that starts with one. */
    HINT,
    /** Any other character. */
    SYMBOL,
    COMMENT,
    SPACE,
    /** A literal, name, comment or hint that is never closed. */
    UNCLOSED,
    /** Before the first token and after the last. */
    END
  }

  /** Appends to the text when the lexer needs more of it. */
  interface Source {
    /** Returns false at the end of the input. */
    boolean fill();
  }

  private static final int EOF = -1;

  /** Space comes in bounded pieces, so that a script's reader never has to hold a long run. */
  private static final int MAX_SPACE = 1024;

  private final CharSequence text;
  private final boolean postgresql;
  private final @Nullable Source source;
  private int length;
  private Kind kind = Kind.END;
  private int start;
  private int end;

  public Lexer(String text, Dialect dialect) {
    this(text, dialect, null);
  }

  Lexer(CharSequence text, Dialect dialect, @Nullable Source source) {
    this.text = text;
    this.postgresql = dialect == Dialect.POSTGRESQL;
    this.source = source;
    this.length = text.length();
  }

  /** Moves to the next token that is not space or a comment. Returns false at the end. */
  public boolean next() {
    do {
      nextRaw();
    } while (kind == Kind.SPACE || kind == Kind.COMMENT);
    return kind != Kind.END;
  }

  /** Moves to the next token of any kind, so that every character is in exactly one. */
  public boolean nextRaw() {
    start = end;
    int c = at(start);
    if (c == EOF) {
      kind = Kind.END;
      return false;
    }
    end++;
    kind = scan(c);
    return true;
  }

  public Kind kind() {
    return kind;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  /** Returns the token as written. */
  public String text() {
    return slice(start, end);
  }

  /** Returns whether the token is this word, which must be given in capitals. */
  public boolean is(String keyword) {
    if (kind != Kind.WORD || end - start != keyword.length()) {
      return false;
    }
    for (int i = 0; i < keyword.length(); i++) {
      char c = text.charAt(start + i);
      if ((c >= 'a' && c <= 'z' ? c - ('a' - 'A') : c) != keyword.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  public boolean is(char symbol) {
    return kind == Kind.SYMBOL && text.charAt(start) == symbol;
  }

  /**
   * Returns what the token stands for: a string or name without its quotes, a parameter's name or
   * number, or a PostgreSQL word in lower case. Only quotes and backslashes are unescaped, which is
   * all that a setting needs and leaves a Windows path whole.
   */
  public String value() {
    return switch (kind) {
      case STRING, QUOTED_NAME -> unquote(start);
      case NAMED_PARAMETER -> {
        int name = skipSpace(start + 1);
        yield at(name) == '`' ? unquote(name) : slice(name, end);
      }
      case NUMBERED_PARAMETER -> slice(start + 1, end);
      case WORD -> postgresql ? text().toLowerCase(Locale.ROOT) : text();
      default -> text();
    };
  }

  /** Makes the next token start here. The text may have been changed. */
  void moveTo(int position) {
    length = text.length();
    start = position;
    end = position;
    kind = Kind.END;
  }

  /** Makes the token run to the end of its line. */
  void takeLine() {
    end = lineEnd(end);
  }

  static boolean isWordPart(int c) {
    return isWordStart(c) || isDigit(c);
  }

  private Kind scan(int c) {
    if (isWordStart(c)) {
      return word(c);
    }
    if (isSpace(c)) {
      while (end - start < MAX_SPACE && isSpace(at(end))) {
        end++;
      }
      return Kind.SPACE;
    }
    if (isDigit(c)) {
      end = wordEnd(end);
      return Kind.NUMBER;
    }
    return switch (c) {
      case '?' -> Kind.QUESTION_MARK;
      case '@' -> postgresql ? Kind.SYMBOL : atSign();
      case '$' -> postgresql ? dollar() : Kind.SYMBOL;
      default -> quoteOrComment(c);
    };
  }

  /** Scans what {@code c}, the character before {@link #end}, opens. */
  private Kind quoteOrComment(int c) {
    if (c == '\'' || c == '"' || (c == '`' && !postgresql)) {
      return postgresql ? postgresqlQuote(c, false) : googleQuote(c);
    }
    if ((c == '-' && at(end) == '-') || (c == '#' && !postgresql)) {
      end = lineEnd(end);
      return Kind.COMMENT;
    }
    return c == '/' && at(end) == '*' ? blockComment() : Kind.SYMBOL;
  }

  private Kind word(int first) {
    end = wordEnd(end);
    while (postgresql && at(end) == '$') {
      end = wordEnd(end + 1);
    }
    int size = end - start;
    int quote = size > 2 ? EOF : at(end);
    if (quote != '\'' && quote != '"') {
      return Kind.WORD;
    }
    int one = first | 0x20;
    int two = at(end - 1) | 0x20;
    if (postgresql && size == 1 && one == 'e' && quote == '\'') {
      end++;
      return postgresqlQuote(quote, true);
    }
    boolean prefix = (one == 'r' || one == 'b') && (size == 1 || one + two == 'r' + 'b');
    if (!postgresql && prefix) {
      end++;
      return googleQuote(quote);
    }
    return Kind.WORD;
  }

  // A line break is not valid in a short literal, but does not end it: what the writer meant as
  // data must not become a statement of its own.
  private Kind googleQuote(int quote) {
    boolean triple = quote != '`' && at(end) == quote && at(end + 1) == quote;
    end += triple ? 2 : 0;
    for (int c = at(end); c != EOF; c = at(end)) {
      end++;
      if (c == '\\' && at(end) != EOF) {
        end++;
      } else if (c == quote && (!triple || (at(end) == quote && at(end + 1) == quote))) {
        end += triple ? 2 : 0;
        return quote == '`' ? Kind.QUOTED_NAME : Kind.STRING;
      }
    }
    return Kind.UNCLOSED;
  }

  private Kind postgresqlQuote(int quote, boolean escapes) {
    for (int c = at(end); c != EOF; c = at(end)) {
      end++;
      if ((escapes && c == '\\' && at(end) != EOF) || (c == quote && at(end) == quote)) {
        end++;
      } else if (c == quote && !(escapes && continuesOnNextLine())) {
        return quote == '"' ? Kind.QUOTED_NAME : Kind.STRING;
      }
    }
    return Kind.UNCLOSED;
  }

  /** A string that follows on a later line is part of this one, and keeps its escapes. */
  private boolean continuesOnNextLine() {
    boolean newLine = false;
    int position = end;
    while (true) {
      int c = at(position);
      if (isSpace(c)) {
        newLine |= c == '\n' || c == '\r';
        position++;
      } else if (c == '-' && at(position + 1) == '-') {
        position = lineEnd(position);
      } else if (c == '\'' && newLine) {
        end = position + 1;
        return true;
      } else {
        return false;
      }
    }
  }

  private Kind blockComment() {
    end++;
    boolean hint = postgresql && at(end) == '@';
    int depth = 1;
    for (int c = at(end); c != EOF; c = at(end)) {
      end++;
      if (c == '*' && at(end) == '/') {
        end++;
        if (--depth == 0) {
          return hint ? Kind.HINT : Kind.COMMENT;
        }
      } else if (postgresql && c == '/' && at(end) == '*') {
        end++;
        depth++;
      }
    }
    return Kind.UNCLOSED;
  }

  private Kind atSign() {
    if (at(end) == '@') {
      end = wordEnd(end + 1);
      return Kind.WORD;
    }
    int next = skipSpace(end);
    int c = at(next);
    if (c == '{') {
      end = next + 1;
      return hint();
    }
    if (c == '`') {
      end = next + 1;
      return googleQuote(c) == Kind.UNCLOSED ? Kind.UNCLOSED : Kind.NAMED_PARAMETER;
    }
    if (isWordStart(c)) {
      end = wordEnd(next);
      return Kind.NAMED_PARAMETER;
    }
    return Kind.SYMBOL;
  }

  private Kind hint() {
    for (int c = at(end); c != EOF && c != ';'; c = at(end)) {
      end++;
      if (c == '}') {
        return Kind.HINT;
      }
      quoteOrComment(c);
    }
    return Kind.UNCLOSED;
  }

  private Kind dollar() {
    if (isDigit(at(end))) {
      while (isDigit(at(end))) {
        end++;
      }
      return Kind.NUMBERED_PARAMETER;
    }
    int tagEnd = wordEnd(end);
    if (at(tagEnd) != '$') {
      return Kind.SYMBOL;
    }
    int tagLength = tagEnd + 1 - start;
    // A failed match stops at the next dollar sign at the latest, so the search is linear.
    for (end = tagEnd + 1; at(end) != EOF; end++) {
      int matched = 0;
      while (matched < tagLength && at(end + matched) == at(start + matched)) {
        matched++;
      }
      if (matched == tagLength) {
        end += tagLength;
        return Kind.STRING;
      }
    }
    return Kind.UNCLOSED;
  }

  private String unquote(int from) {
    if (at(from) == '$') {
      int tagLength = wordEnd(from + 1) + 1 - from;
      return slice(from + tagLength, end - tagLength);
    }
    int open = wordEnd(from);
    int quote = at(open);
    boolean raw = slice(from, open).toLowerCase(Locale.ROOT).contains("r");
    boolean escapes = postgresql ? open > from : !raw;
    int width = !postgresql && end - open >= 6 && at(open + 1) == quote ? 3 : 1;
    StringBuilder value = new StringBuilder();
    int position = open + width;
    while (position < end - width) {
      int c = at(position++);
      int next = at(position);
      if (escapes && c == '\\' && "\\'\"`".indexOf(next) >= 0) {
        value.append((char) next);
        position++;
      } else if (postgresql && c == quote) {
        // Either a doubled quote, or the gap before a continuation line.
        value.append(next == quote ? slice(position, position + 1) : "");
        while (position < end && at(position) != quote) {
          position = at(position) == '-' ? lineEnd(position) : position + 1;
        }
        position++;
      } else {
        value.append((char) c);
      }
    }
    return value.toString();
  }

  private int wordEnd(int from) {
    int position = from;
    while (isWordPart(at(position))) {
      position++;
    }
    return position;
  }

  private int lineEnd(int from) {
    int position = from;
    for (int c = at(position); c != EOF && c != '\n' && c != '\r'; c = at(position)) {
      position++;
    }
    return position;
  }

  private int skipSpace(int from) {
    int position = from;
    while (isSpace(at(position))) {
      position++;
    }
    return position;
  }

  private String slice(int from, int to) {
    return text.subSequence(from, to).toString();
  }

  private int at(int position) {
    return position < length ? text.charAt(position) : beyond(position);
  }

  private int beyond(int position) {
    while (position >= length && source != null && source.fill()) {
      length = text.length();
    }
    return position < length ? text.charAt(position) : EOF;
  }

  private static boolean isWordStart(int c) {
    if (c < 0x80) {
      return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
    }
    return !isSpace(c);
  }

  private static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isSpace(int c) {
    if (c < 0x80) {
      return c == ' ' || (c >= '\b' && c <= '\r');
    }
    return c == 0xFEFF || Character.isSpaceChar(c);
  }
}
