package dev.crowfoot.cli;

import static dev.crowfoot.cli.Run.crowfoot;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.cli.internal.command.Commands;
import dev.crowfoot.cli.internal.output.Stdio;
import dev.crowfoot.testkit.Backend;
import dev.crowfoot.testkit.Cuts;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.SpannerTest;
import dev.crowfoot.testkit.SqlDialect;
import dev.crowfoot.testkit.TestDatabase;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.io.TempDir;

class ScriptTest {
  private static final String TABLE = "CREATE TABLE t (id INT64) PRIMARY KEY (id)";

  @TempDir private Path directory;

  @SpannerTest
  void runsTheExample(TestDatabase db) {
    Run run = crowfoot(db.url(), "-f", "../examples/bank.sql");

    assertThat(run.output())
        .startsWith("CREATE TABLE\nCREATE TABLE\nCREATE INDEX\nINSERT 3\nBEGIN\nUPDATE 1\n")
        .contains(
            """
             id |  owner   | balance | amount |    memo
            ----+----------+---------+--------+------------
              1 | Checking |   879.5 | -120.5 | To savings
              2 | Savings  |   370.5 |  120.5 | NULL
              3 | Travel   |       0 |   NULL | NULL
            (3 rows)
            """,
            " total\n-------\n  1250\n");
    assertThat(run.err()).isEmpty();
  }

  @SpannerTest
  void runsItsSourcesInTheOrderGiven(TestDatabase db) throws IOException {
    String file = write("two.sql", "SELECT 2 AS b");

    Run run =
        Run.withInput(
            "SELECT 4 AS d".getBytes(UTF_8),
            db.url(),
            "--format=csv",
            "-e",
            "-- a comment\nSELECT 1 AS a",
            "-f",
            file,
            "-e",
            "@{USE_ADDITIONAL_PARALLELISM=true} SELECT '${user.home}' AS c",
            "-f",
            "-");

    assertThat(run.output().lines())
        .containsExactly("a", "1", "b", "2", "c", "${user.home}", "d", "4");
  }

  @SpannerTest
  void theFirstErrorStopsItAndRollsBack(TestDatabase db) throws IOException {
    db.ddl(TABLE);
    String file =
        write(
            "s.sql",
            """
            BEGIN;
            INSERT INTO t (id) VALUES (1);
            SELECT id,
            \t'日本', nope
            FROM t;
            COMMIT;
            """);

    assertThat(crowfoot(db.url(), "-f", file).error())
        .isEqualTo(
            file
                + """
                :4: ERROR: INVALID_ARGUMENT: Unrecognized name: nope
                LINE 4:  '日本', nope
                                 ^
                The open transaction was rolled back.
                """);
    assertThat(db.calls()).contains("Rollback").doesNotContain("Commit");
  }

  @SpannerTest(on = Backend.BARE)
  void pointsIntoTextThatTheDriverChangedBeforeSending(TestDatabase db) {
    assertThat(crowfoot(db.url(), "-e", "@{STATEMENT_TAG='x'}\nSELECT nope").error())
        .endsWith("LINE 2: SELECT nope\n               ^\n");
    assertThat(crowfoot(db.url(), "-e", "EXPLAIN SELECT nope").error())
        .endsWith("LINE 1: EXPLAIN SELECT nope\n                       ^\n");
    assertThat(
            crowfoot(
                    db.url(),
                    "-e",
                    "CREATE /* a\nb */ TABLE t (\n/* c */ id INT64 NUL) PRIMARY KEY ()")
                .error())
        .startsWith("-e:3: ERROR: INVALID_ARGUMENT: Syntax error")
        .contains("LINE 3: /* c */ id INT64 NUL) PRIMARY KEY ()\n" + " ".repeat(25) + "^\n");
  }

  @SpannerTest(on = Backend.BARE, dialects = SqlDialect.POSTGRESQL)
  void pointsAtWhatPostgresNamesOnlyIfThatIsCertain(TestDatabase db) {
    assertThat(crowfoot(db.url(), "-e", "select $$;$$;\nselect 1,\n  Nope").error())
        .startsWith("-e:3: ERROR")
        .endsWith("LINE 3:   Nope\n          ^\n");
    assertThat(crowfoot(db.url(), "-e", "select 1 as nope, nope").error()).doesNotContain("^");
  }

  @SpannerTest
  void saysWhatItLeavesUnfinished(TestDatabase db) {
    db.ddl(TABLE);

    Run run = crowfoot(db.url(), "-e", "BEGIN; START BATCH DML; INSERT INTO t (id) VALUES (1)");

    assertThat(run.output()).isEqualTo("BEGIN\nSTART BATCH\nINSERT (waits for RUN BATCH)\n");
    assertThat(run.err()).contains("DML batch was discarded", "transaction was rolled back");
    assertThat(db.query("SELECT id FROM t")).isEmpty();
  }

  @SpannerTest
  void traceAndTimingGoToStandardError(TestDatabase db) {
    Run traced = crowfoot(db.url(), "--trace", "--format", "csv", "-e", "\\timing\nSELECT 1 AS a");

    assertThat(traced.output()).isEqualTo("a\r\n1\r\n");
    assertThat(traced.err())
        .containsPattern("trace: .*ExecuteStreamingSql")
        .containsPattern("Time: \\d+\\.\\d{3} ms");
    assertThat(crowfoot(db.url(), "-e", "\\trace on\n\\trace off\nSELECT 1").err())
        .doesNotContain("trace:");
  }

  @SpannerTest
  void aCallIsTracedOnceAndBeforeTheNextStatement(TestDatabase db) {
    String round = "\\trace on\nSELECT 1;\n\\trace off\n";

    assertThat(crowfoot(db.url(), "-e", round.repeat(20)).err())
        .matches("(Tracing is on.\ntrace: ExecuteStreamingSql .* OK .*\nTracing is off.\n){20}");
  }

  @SpannerTest
  void explainDrawsATree(TestDatabase db) {
    assertThat(crowfoot(db.url(), "-e", "EXPLAIN SELECT 1").output())
        .containsPattern("\n Distributed Union.*\n \\W+Serialize Result.*\n   +\\W+.*Scan");
  }

  @SpannerTest
  void includesFilesAndNamesTheInnermost(TestDatabase db) throws IOException {
    String inner = write("in ner.sql", "SELECT 1 AS a;\nSELECT nope;");
    String outer = write("outer.sql", "-- first\n\\ir 'in ner.sql'\nSELECT 2 AS b;");
    String endless = write("endless.sql", "\\ir endless.sql");

    Run run = crowfoot(db.url(), "--format", "csv", "-e", "\\i " + outer);

    assertThat(run.error()).startsWith(inner + ":2: ERROR");
    assertThat(run.out()).isEqualTo("a\r\n1\r\n");
    assertThat(crowfoot(db.url(), "-f", endless).error()).contains("Does one include itself?");
  }

  @SpannerTest
  void quitEndsEveryScriptAndWrongCommandsAreNamed(TestDatabase db) {
    assertThat(crowfoot(db.url(), "-e", "\\q\nSELECT nope", "-e", "SELECT nope").output())
        .isEmpty();
    assertThat(crowfoot(db.url(), "-e", "\n\\frob").error())
        .isEqualTo("-e:2: ERROR: There is no command \\frob. \\? lists them.\n");
    assertThat(crowfoot(db.url(), "-e", "\\x maybe").error()).contains("\\x [on|off]");
    assertThat(crowfoot(db.url(), "-e", "\\i").error()).contains("\\i FILE");
  }

  @SpannerTest
  void aClosedPipeEndsItQuietlyAndAFullDiskDoesNot(TestDatabase db) {
    db.ddl(TABLE);
    String sql = "SELECT 1; INSERT INTO t (id) VALUES (1)";

    assertThat(writingFails("Broken pipe", db.url(), "-e", sql)).isEqualTo(new Run(141, "", ""));
    assertThat(writingFails("No space left on device", db.url(), "-e", sql).error())
        .isEqualTo("crowfoot: Cannot write the output: No space left on device\n");
    assertThat(db.query("SELECT id FROM t")).isEmpty();
  }

  @SpannerTest
  void rowsOfAStalledResultAppearAndAnInterruptEndsIt(TestDatabase db) throws Exception {
    db.cuts(Cuts.rows(1));
    db.on("ExecuteStreamingSql").sql("UNNEST").inject(Fault.stallAt(2));
    CountDownLatch written = new CountDownLatch(1);
    ByteArrayOutputStream out =
        new ByteArrayOutputStream() {
          @Override
          public void write(byte[] bytes, int offset, int length) {
            super.write(bytes, offset, length);
            written.countDown();
          }
        };
    CompletableFuture<Run> run = new CompletableFuture<>();
    String sql = "SELECT n FROM UNNEST([11, 22, 33, 44]) n ORDER BY n";
    Thread command = new Thread(() -> run.complete(writingTo(out, db.url(), "-e", sql)));
    command.start();

    written.await();
    command.interrupt();

    assertThat(run.get().error()).contains("CANCELLED");
    assertThat(out.toString(UTF_8)).contains(" 11\n").doesNotContain("44", "rows)");
  }

  @SpannerTest(dialects = SqlDialect.POSTGRESQL)
  void refusesTheWrongDialect(TestDatabase db) {
    assertThat(crowfoot(db.url(), "--dialect", "googlesql", "-e", "select 1").error())
        .contains("dialect is POSTGRESQL");
    assertThat(db.calls()).isEqualTo(List.of());
  }

  private static Run writingFails(String reason, String... arguments) {
    OutputStream failing =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException(reason);
          }
        };
    return writingTo(failing, arguments);
  }

  private static Run writingTo(OutputStream out, String... arguments) {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Stdio stdio = new Stdio(InputStream.nullInputStream(), out, err, "", Map.of());
    return new Run(Commands.run(stdio, arguments), "", err.toString(UTF_8));
  }

  private String write(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text).toString();
  }
}
