package dev.crowfoot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.testkit.Backend;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.SpannerTest;
import dev.crowfoot.testkit.TestDatabase;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.io.TempDir;

/** The shell, typed at through a real terminal. */
class ShellIT {
  @TempDir private Path directory;

  /** The test database only proves that an emulator is installed: the shell starts its own. */
  @SpannerTest(on = Backend.BARE)
  void editsCompletesAndRemembers(TestDatabase unused) throws Exception {
    Files.writeString(directory.resolve("seed.sql"), "INSERT INTO account (id) VALUES (7)");
    try (Tmux shell = new Tmux(directory)) {
      assertThat(shell.awaitEnd("temp=>")).contains("temporary database");

      shell.enter("CREATE TABLE account (id INT64, balance INT64)").awaitEnd("temp->");
      shell.enter("PRIMARY KEY (id);").awaitEnd("CREATE TABLE\ntemp=>");
      shell.type("\\i see").press("Tab").awaitEnd("\\i seed.sql");
      shell.press("Enter").awaitEnd("INSERT 1\ntemp=>");

      shell.type("sele").press("Tab").type("id, bala").press("Tab").type("fro").press("Tab");
      shell.press("Tab").awaitEnd("select id, balance from account");
      shell.enter(";").awaitEnd("  7 |    NULL\n(1 row)\n\ntemp=>");
      shell.type("SET RPC_P").press("Tab").type("= 'L").press("Tab");
      shell.awaitEnd("SET RPC_PRIORITY = 'LOW'");
      shell.press("C-c").awaitEnd("\ntemp=>");

      shell.enter("SELECT '''é!\\\\;").awaitEnd("temp'>");
      shell.enter("日''' AS a;").awaitEnd(" é!\\;+\n 日\n(1 row)\n\ntemp=>");
      shell.press("Up").awaitEnd("temp=> SELECT '''é!\\\\;\ntemp'> 日''' AS a;");
      shell.press("C-c").awaitEnd("\ntemp=>");

      shell.enter("SELECT nope;").awaitEnd("LINE 1: SELECT nope\n               ^\ntemp=>");
      shell.enter("BEGIN;").awaitEnd("BEGIN\ntemp=*>");
      shell.press("C-d").awaitEnd("The open transaction was rolled back.\n[exit 0]");
    }
    Path history = directory.resolve("history");
    assertThat(history).content().contains("SELECT nope;");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(history)))
        .isEqualTo("rw-------");
  }

  @SpannerTest
  void controlCCancelsTheStatementAndKeepsTheShell(TestDatabase db) throws Exception {
    db.ddl("CREATE TABLE t (id INT64) PRIMARY KEY (id)");
    Gate slow = db.on("ExecuteStreamingSql").sql("slow").hold();
    db.on("UpdateDatabaseDdl").inject(Fault.slowDdl(1_000_000));
    try (Tmux shell = new Tmux(directory, db.url())) {
      shell.awaitEnd("=>");
      shell.enter("BEGIN; INSERT INTO t (id) VALUES (1); SELECT 'slow'; COMMIT;");
      slow.await();
      assertThat(shell.press("C-c").awaitEnd("=!>")).contains("ERROR: CANCELLED");
      shell.enter("ROLLBACK;").awaitEnd("=>");

      shell.enter("CREATE INDEX i ON t (id);").awaitText("Changing the schema: statement 1 of 1");
      assertThat(shell.press("C-c").awaitEnd("=>")).doesNotContain("Changing the schema");

      shell.enter("SELECT COUNT(*) AS n FROM t;").awaitText(" n\n---\n 0\n");
      shell.awaitEnd("=>");
      shell.enter("SELECT").awaitEnd("->");
      shell.enter("\\q").awaitEnd("[exit 0]");
    }
    assertThat(db.calls()).contains("Rollback").doesNotContain("Commit");
  }
}
