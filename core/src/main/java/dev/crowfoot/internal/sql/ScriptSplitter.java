package dev.crowfoot.internal.sql;

import dev.crowfoot.Dialect;
import dev.crowfoot.internal.sql.Lexer.Kind;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a script into statements at the semicolons outside literals and comments. It holds one
 * statement at a time, and hands it out without waiting for any input behind its semicolon.
 */
public final class ScriptSplitter {
  /**
   * One statement, from its first word or hint to its last token before the semicolon. A backslash
   * in place of a statement starts a shell command, which runs to the end of its line.
   *
   * @param line where it starts, from 1
   * @param column where it starts in that line, in code points from 1
   */
  public record Piece(String sql, int line, int column) {}

  private static final int CHUNK = 8192;

  private final Reader reader;
  private final char[] chunk = new char[CHUNK];
  private final StringBuilder buffer = new StringBuilder();
  private final Lexer lexer;
  private boolean exhausted;

  /** The first character still needed, and its place in the script. */
  private int mark;

  private int line = 1;
  private int column = 1;
  private char beforeMark;

  public ScriptSplitter(Reader reader, Dialect dialect) {
    this.reader = reader;
    this.lexer = new Lexer(buffer, dialect, this::fill);
  }

  /** Returns whether text ends between statements, so that a shell need not ask for more. */
  public static boolean isComplete(String text, Dialect dialect) {
    Lexer lexer = new Lexer(text, dialect);
    boolean complete = true;
    while (lexer.next()) {
      if (complete && lexer.is('\\')) {
        lexer.takeLine();
      } else {
        complete = lexer.is(';');
      }
    }
    return complete;
  }

  /**
   * Returns the next statement, or null at the end. The last one needs no semicolon.
   *
   * @throws dev.crowfoot.SpannerException if it is longer than {@link SqlLimits#MAX_LENGTH}
   */
  public @Nullable Piece next() throws IOException {
    try {
      return skipToStatement() ? statement() : null;
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private boolean skipToStatement() {
    do {
      release();
      lexer.nextRaw();
    } while (lexer.kind() == Kind.SPACE || lexer.kind() == Kind.COMMENT || lexer.is(';'));
    return lexer.kind() != Kind.END;
  }

  private Piece statement() {
    if (lexer.is('\\')) {
      lexer.takeLine();
      return new Piece(lexer.text().stripTrailing(), line, column);
    }
    int end = lexer.end();
    while (lexer.next() && !lexer.is(';')) {
      end = lexer.end();
    }
    checkLength(end - mark);
    return new Piece(buffer.substring(mark, end), line, column);
  }

  /** Moves the mark past the current token, and drops what is behind it when that pays. */
  private void release() {
    for (; mark < lexer.end(); mark++) {
      char c = buffer.charAt(mark);
      if (c == '\r' || (c == '\n' && beforeMark != '\r')) {
        line++;
        column = 1;
      } else if (c != '\n' && !Character.isLowSurrogate(c)) {
        column++;
      }
      beforeMark = c;
    }
    if (mark >= CHUNK && mark >= buffer.length() - mark) {
      buffer.delete(0, mark);
      if (mark > 16 * CHUNK) {
        buffer.trimToSize();
      }
      mark = 0;
      lexer.moveTo(0);
    }
  }

  private boolean fill() {
    if (exhausted) {
      return false;
    }
    checkLength(buffer.length() - mark);
    try {
      int count = reader.read(chunk);
      exhausted = count < 0;
      buffer.append(chunk, 0, Math.max(0, count));
      return !exhausted;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void checkLength(int length) {
    if (length > SqlLimits.MAX_LENGTH) {
      throw SqlLimits.tooLong("The statement that starts on line " + line);
    }
  }
}
