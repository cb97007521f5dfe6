package dev.crowfoot.clients;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.spanner.v1.ExecuteSqlRequest;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Call;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.TestDatabase;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class GoClientIT {
  private static final Path MODULE = ClientEnvironment.ROOT.resolve("clients/go");

  @BeforeAll
  static void requireGo() {
    Toolchain.require("go", "gofmt");
  }

  @Test
  void isFormattedAndPassesVet() throws Exception {
    assertThat(Command.in(MODULE).run("gofmt", "-l", ".")).isEmpty();
    Command.in(MODULE).run("go", "vet", "./...");
  }

  @Test
  void passesItsTestsUnderTheRaceDetector() throws Exception {
    try (ClientEnvironment environment = ClientEnvironment.start()) {
      prepare(environment.googleSql);

      String output =
          Command.in(MODULE)
              .env(environment.variables())
              .env(Map.of("GORACE", "atexit_sleep_ms=0"))
              .run("go", "test", "-race", "-count=1", "-timeout=90s", "-v", ".");

      assertThat(output).contains("--- PASS: TestCommitAndRollback").doesNotContain("--- SKIP");
    }
  }

  @Test
  void runsItsExample() throws Exception {
    try (ClientEnvironment environment = ClientEnvironment.start()) {
      String output =
          Command.in(MODULE)
              .env(environment.variables())
              .run("go", "run", "./example", environment.googleSql.url());

      assertThat(output.lines()).containsExactly("account 1 holds 70", "account 2 holds 30");
    }
  }

  /** Sets up the table, the results and the faults that the Go tests name in their SQL. */
  private static void prepare(TestDatabase db) {
    db.ddl(
        "CREATE TABLE t (k INT64, v STRING(MAX), n NUMERIC, d DATE, j JSON,"
            + " seen TIMESTAMP OPTIONS (allow_commit_timestamp = true)) PRIMARY KEY (k)");
    Answer rows = Answer.rows("k INT64, v STRING");
    String text = "x".repeat(1000);
    db.answer("FROM many", rows.generate(3000, k -> List.of(k, text)));
    db.answer("FROM endless", rows.generate(Integer.MAX_VALUE, k -> List.of(k, text)));
    db.answer("/* echoed */", GoClientIT::echo);
    db.on("*").sql("-- never answered").always().hold();
    db.on("*").sql("-- stalls").inject(Fault.stallAt(2));
    db.on("*")
        .sql("-- meets a rival")
        .inject(Fault.abort().thenCommit("UPDATE t SET v = 'rival' WHERE k = 1"));
  }

  /** Returns the first parameter twice, for types that some emulators do not have. */
  private static Answer echo(Call call) {
    ExecuteSqlRequest request = call.request(ExecuteSqlRequest.class);
    String type = request.getParamTypesOrThrow("p1").getCode().name();
    String text = request.getParams().getFieldsOrThrow("p1").getStringValue();
    return Answer.rows("a " + type + ", b " + type).row(text, text);
  }
}
