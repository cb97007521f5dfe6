package dev.crowfoot.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.Database;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Backend;
import dev.crowfoot.testkit.Call;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.SpannerTest;
import dev.crowfoot.testkit.StatusCode;
import dev.crowfoot.testkit.TestDatabase;

/** The examples of docs/testing.md. */
class TestingGuideTest {
  @SpannerTest
  void anAbortedUpdateIsAppliedOnce(TestDatabase db) {
    db.ddl("CREATE TABLE pet (id INT64, age INT64) PRIMARY KEY (id)");
    db.update("INSERT INTO pet (id, age) VALUES (1, 3)");
    db.on("Commit").abort();

    try (Database database = Database.open(db.url())) {
      database.connect().update("UPDATE pet SET age = age + 1 WHERE id = ?", 1);
    }

    assertThat(db.rows("SELECT id, age FROM pet")).containsExactly("1,4");
    assertThat(db.calls())
        .containsExactly("ExecuteSql(begin)", "Commit", "ExecuteSql(begin)", "Commit");
  }

  @SpannerTest(on = Backend.SCRIPTED)
  void cancellingAFutureCancelsItsCall(TestDatabase db) {
    db.answer("UPDATE pet", Answer.count(1));
    Gate gate = db.on("ExecuteSql").holdReply();

    try (Database database = Database.open(db.url())) {
      var update = database.connect().async().update("UPDATE pet SET age = 0 WHERE TRUE");
      Call held = gate.await();
      update.cancel(true);
      assertThat(held.awaitEnd()).isEqualTo(StatusCode.CANCELLED);
    }
  }
}
