package dev.crowfoot.cli.internal.script;

import dev.crowfoot.Dialect;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import dev.crowfoot.cli.internal.output.Text;
import dev.crowfoot.internal.sql.ScriptSplitter.Piece;
import org.jspecify.annotations.Nullable;

/** Words a statement's error: its place, its message, and the line with a caret under it. */
final class ErrorReport {
  /** How many characters of a long line are shown on each side of the caret. */
  private static final int CONTEXT = 60;

  private ErrorReport() {}

  static ScriptException of(
      Script script, Piece piece, Dialect dialect, SpannerException error, String epilogue) {
    String message = String.valueOf(error.getMessage()).stripTrailing();
    ErrorPosition position = position(error, message, piece, dialect);
    if (position == null) {
      return new ScriptException(script.place(piece.line()), message + epilogue);
    }
    String sql = piece.sql();
    int offset = position.offset();
    int line = piece.line() + (int) sql.chars().limit(offset).filter(c -> c == '\n').count();
    return new ScriptException(
        script.place(line), position.message() + excerpt(sql, offset, line) + epilogue);
  }

  private static @Nullable ErrorPosition position(
      SpannerException error, String message, Piece piece, Dialect dialect) {
    // Other errors may quote data, or speak of an earlier statement that was replayed.
    ErrorCode code = error.code();
    if (code != ErrorCode.INVALID_ARGUMENT
        && code != ErrorCode.NOT_FOUND
        && code != ErrorCode.UNIMPLEMENTED) {
      return null;
    }
    try {
      return ErrorPosition.find(message, piece.sql(), dialect);
    } catch (SpannerException neverSent) {
      return null;
    }
  }

  private static String excerpt(String sql, int offset, int line) {
    int start = sql.lastIndexOf('\n', offset - 1) + 1;
    int lineFeed = sql.indexOf('\n', offset);
    int end = lineFeed < 0 ? sql.length() : lineFeed;
    String before = sql.substring(start, offset);
    if (sql.codePointCount(start, offset) > CONTEXT) {
      before = "..." + sql.substring(sql.offsetByCodePoints(offset, -CONTEXT), offset);
    }
    String after = sql.substring(offset, end);
    if (sql.codePointCount(offset, end) > CONTEXT) {
      after = sql.substring(offset, sql.offsetByCodePoints(offset, CONTEXT)) + "...";
    }
    String lead = "LINE " + line + ": " + shown(before);
    return "\n" + lead + shown(after) + "\n" + " ".repeat(Text.width(lead)) + "^";
  }

  private static String shown(String text) {
    return Text.printable(text.replace('\t', ' '));
  }
}
