package dev.crowfoot.internal.sql;

import static dev.crowfoot.Dialect.GOOGLE_STANDARD_SQL;
import static dev.crowfoot.Dialect.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crowfoot.Dialect;
import dev.crowfoot.internal.sql.ScriptSplitter.Piece;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Also lends {@link #split} to the properties and the fuzzer. */
public class ScriptSplitterTest {
  /** Splits a script that arrives in reads of at most {@code step} characters. */
  public static List<Piece> split(String script, Dialect dialect, int step) {
    Reader reader =
        new StringReader(script) {
          @Override
          public int read(char[] into, int offset, int length) throws IOException {
            return super.read(into, offset, Math.min(step, length));
          }
        };
    ScriptSplitter splitter = new ScriptSplitter(reader, dialect);
    List<Piece> pieces = new ArrayList<>();
    try {
      for (Piece piece = splitter.next(); piece != null; piece = splitter.next()) {
        pieces.add(piece);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return pieces;
  }

  @Test
  void piecesKnowWhereTheyStart() {
    String script = "-- a;\r\nSELECT '😀;';; @{a=';'} SELECT\r2 # b;\n;\n\n  SELECT 3 /* c; */";
    assertThat(split(script, GOOGLE_STANDARD_SQL, 1))
        .containsExactly(
            new Piece("SELECT '😀;'", 2, 1),
            new Piece("@{a=';'} SELECT\r2", 2, 15),
            new Piece("SELECT 3", 6, 3));
  }

  @Test
  void postgresqlKeepsLeadingHintsAndDollarQuotes() {
    assertThat(split("/* a */ /*@ b=1 */ select $x$;$x$; select '\\'; select 3", POSTGRESQL, 3))
        .extracting(Piece::sql)
        .containsExactly("/*@ b=1 */ select $x$;$x$", "select '\\'", "select 3");
  }

  @Test
  void whatIsNeverClosedGoesToTheServerWhole() {
    assertThat(split("SELECT 'a\n; DROP TABLE t", GOOGLE_STANDARD_SQL, 99)).hasSize(1);
    assertThat(split("SELECT 1; /* DROP TABLE t;", GOOGLE_STANDARD_SQL, 99))
        .extracting(Piece::sql)
        .containsExactly("SELECT 1", "/* DROP TABLE t;");
  }

  @Test
  void aBackslashCommandRunsToTheEndOfItsLine() {
    assertThat(split("SELECT 1; \\i it's;.sql \nSELECT \\ 2\n;\\q", POSTGRESQL, 2))
        .extracting(Piece::sql)
        .containsExactly("SELECT 1", "\\i it's;.sql", "SELECT \\ 2", "\\q");
  }

  @Test
  void linesAreCountedAcrossALongScript() {
    List<Piece> pieces = split("SELECT 1;\r\n".repeat(5000), POSTGRESQL, Integer.MAX_VALUE);
    assertThat(pieces).hasSize(5000).endsWith(new Piece("SELECT 1", 5000, 1));
  }

  @Test
  void aStatementIsHandedOutBeforeAnyMoreIsRead() throws IOException {
    IOException broken = new IOException("broken");
    Reader reader =
        new StringReader("SELECT 1;") {
          @Override
          public int read(char[] into, int offset, int length) throws IOException {
            int count = super.read(into, offset, length);
            if (count < 0) {
              throw broken;
            }
            return count;
          }
        };
    ScriptSplitter splitter = new ScriptSplitter(reader, POSTGRESQL);
    assertThat(splitter.next()).isEqualTo(new Piece("SELECT 1", 1, 1));
    assertThatThrownBy(splitter::next).isSameAs(broken);
  }

  @Test
  void textIsCompleteBetweenStatements() {
    assertThat(List.of("", "-- a", "SELECT 1; -- b", "\\d it's", "SELECT 1; \\x"))
        .allMatch(text -> ScriptSplitter.isComplete(text, POSTGRESQL));
    assertThat(List.of("SELECT 1", "SELECT ';", "SELECT 1; /*", "SELECT 1 --;", "\\x\nSELECT"))
        .noneMatch(text -> ScriptSplitter.isComplete(text, POSTGRESQL));
  }
}
