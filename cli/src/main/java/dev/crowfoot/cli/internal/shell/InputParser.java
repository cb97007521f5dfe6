package dev.crowfoot.cli.internal.shell;

import dev.crowfoot.Dialect;
import dev.crowfoot.internal.sql.ScriptSplitter;
import java.util.List;
import java.util.Locale;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.EOFError;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;

/** Tells the line editor whether Enter runs the input, and which word Tab completes. */
final class InputParser implements Parser {
  private final Dialect dialect;

  InputParser(Dialect dialect) {
    this.dialect = dialect;
  }

  /** Returns what input stands for: itself, or the command behind a word such as {@code exit}. */
  static String meaning(String input, Dialect dialect) {
    return switch (input.strip().replaceFirst(";$", "").toLowerCase(Locale.ROOT)) {
      case "exit", "quit" -> "\\q";
      case "help" -> "\\?";
      // As in psql, \q also leaves from the middle of a statement.
      default ->
          input.stripTrailing().endsWith("\n\\q")
                  && ScriptSplitter.isComplete(input + "\n;", dialect)
                  && !ScriptSplitter.isComplete(input, dialect)
              ? "\\q"
              : input;
    };
  }

  @Override
  public ParsedLine parse(String line, int cursor, ParseContext context) {
    boolean entered =
        context == ParseContext.ACCEPT_LINE || context == ParseContext.SECONDARY_PROMPT;
    if (entered && !line.isBlank() && !ScriptSplitter.isComplete(meaning(line, dialect), dialect)) {
      // The mark goes into the prompt: - for more of a statement, ' for more of a quoted part.
      String mark = ScriptSplitter.isComplete(line + "\n;", dialect) ? "-" : "'";
      throw new EOFError(-1, -1, "The statement goes on", mark);
    }
    int start = cursor;
    boolean isFileName = Completions.wantsFile(line.substring(0, cursor));
    while (start > 0 && isWordPart(line.charAt(start - 1), isFileName)) {
      start--;
    }
    return new Word(line, cursor, line.substring(start, cursor));
  }

  @Override
  public boolean isEscapeChar(char c) {
    return false;
  }

  private static boolean isWordPart(char c, boolean isFileName) {
    return isFileName
        ? !Character.isWhitespace(c)
        : Character.isLetterOrDigit(c) || c == '_' || c == '\\' || c == '.';
  }

  /** The part of a word that lies before the cursor. */
  private record Word(String line, int cursor, String word) implements CompletingParsedLine {
    @Override
    public int wordCursor() {
      return word.length();
    }

    @Override
    public int wordIndex() {
      return 0;
    }

    @Override
    public List<String> words() {
      return List.of(word);
    }

    @Override
    public CharSequence escape(CharSequence candidate, boolean complete) {
      return candidate;
    }

    @Override
    public int rawWordCursor() {
      return word.length();
    }

    @Override
    public int rawWordLength() {
      return word.length();
    }
  }
}
