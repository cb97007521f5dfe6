package dev.crowfoot.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.Database;
import dev.crowfoot.testkit.Backend;
import dev.crowfoot.testkit.SpannerTest;
import dev.crowfoot.testkit.TestDatabase;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.function.Consumer;

class ExamplesTest {
  @SpannerTest(on = {Backend.BARE, Backend.STRICT})
  void blocking(TestDatabase db) {
    assertThat(output(BlockingExample::main, db))
        .containsExactly("account 1 holds 71", "account 2 holds 30");
  }

  @SpannerTest(on = {Backend.BARE, Backend.STRICT})
  void async(TestDatabase db) {
    assertThat(output(AsyncExample::main, db)).containsExactly("100 accounts hold 10000");
  }

  @SpannerTest
  void transferSurvivesAnAbort(TestDatabase db) {
    db.ddl("CREATE TABLE account (id INT64, balance INT64) PRIMARY KEY (id)");
    db.update("INSERT INTO account (id, balance) VALUES (1, 100)");
    db.on("Commit").abort();

    try (Database database = Database.open(db.url())) {
      database.connect().update("UPDATE account SET balance = balance - 30 WHERE id = 1");
    }

    assertThat(db.rows("SELECT balance FROM account")).containsExactly("70");
    assertThat(db.calls("Commit")).hasSize(2);
  }

  private static List<String> output(Consumer<String[]> program, TestDatabase db) {
    PrintStream original = System.out;
    ByteArrayOutputStream captured = new ByteArrayOutputStream();
    System.setOut(new PrintStream(captured, true, UTF_8));
    try {
      program.accept(new String[] {db.url()});
    } finally {
      System.setOut(original);
    }
    return captured.toString(UTF_8).lines().toList();
  }
}
