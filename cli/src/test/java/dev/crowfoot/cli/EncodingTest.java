package dev.crowfoot.cli;

import static dev.crowfoot.cli.Run.crowfoot;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.testkit.Backend;
import dev.crowfoot.testkit.SpannerTest;
import dev.crowfoot.testkit.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;

class EncodingTest {
  private static final String MARK = Character.toString(0xFEFF);

  @SpannerTest(on = Backend.BARE)
  void readsTheSameInEveryEncodingAndWithAnyLineEnds(TestDatabase db) throws IOException {
    String script = "-- é\nSELECT '''é😀\n日''' AS a;\n\\format json\nSELECT nope;";
    for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
      for (String text :
          List.of(script, MARK + script.replace("\n", "\r\n"), script.replace("\n", "\r"))) {
        assertReads(db, text.getBytes(encoding));
      }
    }
    assertReads(db, (MARK + script).getBytes("UTF-32LE"));
    assertReads(db, (MARK + script.replace("SELECT", MARK + "SELECT")).getBytes(UTF_8));
  }

  @SpannerTest(on = Backend.BARE)
  void charactersSurviveTheEdgesOfBuffers(TestDatabase db) {
    String text = "é😀日".repeat(20_000);
    byte[] script = ("SELECT '" + text + "' AS a").getBytes(UTF_8);

    assertThat(Run.withInput(script, db.url(), "--format", "csv").output())
        .isEqualTo("a\r\n" + text + "\r\n");
  }

  @SpannerTest(on = Backend.BARE)
  void aFileInAnotherEncodingIsRefusedBeforeItRuns(TestDatabase db, @TempDir Path directory)
      throws IOException {
    byte[] latin = "SELECT 1 AS a;\r\n\r\nSELECT 'café' AS b;".getBytes(ISO_8859_1);
    String file = Files.write(directory.resolve("latin.sql"), latin).toString();

    Run refused = crowfoot(db.url(), "-f", file);

    assertThat(refused.error()).startsWith(file + ":3: ERROR").contains("UTF-8", "--encoding");
    assertThat(refused.out()).isEmpty();
    assertThat(crowfoot(db.url(), "--encoding", "windows-1252", "-e", "\\i " + file).output())
        .contains(" café\n");
  }

  @SpannerTest(on = Backend.BARE)
  void aPipeStopsAtTheLineThatIsNotText(TestDatabase db) {
    byte[] whole = "SELECT 1 AS a;\nSELECT 2 -- 日".getBytes(UTF_8);

    for (byte[] script :
        List.of(Arrays.copyOf(whole, whole.length - 1), Arrays.copyOf(whole, whole.length + 1))) {
      Run run = Run.withInput(script, db.url(), "--format", "csv");
      assertThat(run.error()).startsWith("<stdin>:2: ERROR").contains("--encoding");
      assertThat(run.out()).isEqualTo("a\r\n1\r\n");
    }
  }

  private static void assertReads(TestDatabase db, byte[] script) {
    Run run = Run.withInput(script, db.url(), "--format", "csv");
    assertThat(run.out()).as(run.err()).isEqualTo("a\r\n\"é😀\n日\"\r\n");
    assertThat(run.error()).contains("<stdin>:5: ERROR");
  }
}
