package dev.crowfoot.connection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.Mutation;
import dev.crowfoot.Rows;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.StatusCode;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the driver must hold is bounded, and what it need not hold streams. Runs in 128 MB. */
class BuffersInSmallHeap extends BankFixture {
  private static final String SECRET = "s3cret".repeat(10_000);

  @BeforeEach
  void openScripted() {
    assertThat(Runtime.getRuntime().maxMemory()).isLessThanOrEqualTo(128L << 20);
    open(spanner.scripted(), "");
    db.answer("wide", Answer.rows("text STRING").generate(2400, n -> List.of(SECRET)));
  }

  @Test
  void queryLargerThanTheHeapStreamsAndIsReplayed() {
    db.on(COMMIT).abort();
    c.begin();
    long count = 0;
    try (Rows rows = c.query("SELECT wide")) {
      while (rows.next()) {
        count++;
      }
    }
    c.commit();
    assertThat(count).isEqualTo(2400);
    assertCalls(FIRST_QUERY, COMMIT, FIRST_QUERY, COMMIT);
  }

  @Test
  void tooManyRowsFromDmlAreRefusedAndRolledBack() {
    assertRefused(() -> c.query("DELETE FROM wide WHERE TRUE THEN RETURN text"));
    assertCalls(FIRST_QUERY, ROLLBACK);
  }

  @Test
  void tooManyMutationsOrBatchedStatementsAreRefused() {
    c.begin();
    assertRefused(
        () ->
            IntStream.range(0, 4000)
                .forEach(
                    i -> c.write(List.of(Mutation.insert("wide").set("text", SECRET).build()))));
    c.rollback();
    c.execute("START BATCH DML");
    assertRefused(
        () ->
            IntStream.range(0, 4000)
                .forEach(i -> c.update("UPDATE wide SET text = ? WHERE TRUE", SECRET)));
    assertCalls();
  }

  @Test
  void queueIsBounded() {
    a.transaction(tx -> new CompletableFuture<Void>());
    for (int i = 0; i < 100_000; i++) {
      a.update(ADD, 1, 1);
    }
    fails(ErrorCode.RESOURCE_EXHAUSTED, a.update(ADD, 1, 1));
  }

  @Test
  void transactionLargerThanTheHeapCommitsButCannotBeReplayed() {
    db.answer("UPDATE", Answer.count(1)).answer("narrow", Answer.rows("n INT64").row(1));
    c.begin();
    c.savepoint("start");
    c.update(ADD, 1, 1);
    outgrowTheLog();
    c.rollbackTo("start");
    c.update(ADD, 1, 1);
    c.savepoint("early");
    c.update(ADD, 1, 1);
    outgrowTheLog();
    assertRefused(() -> c.rollbackTo("early"));
    fails(ErrorCode.RESOURCE_EXHAUSTED, c::commit);
    assertCalls(ROLLBACK);

    c.begin();
    c.update(ADD, 1, 1);
    c.savepoint("before_reads");
    outgrowTheLog();
    c.rollbackTo("before_reads");
    c.commit();
    assertCalls(COMMIT);

    c.begin();
    Rows open = c.query("SELECT narrow");
    outgrowTheLog();
    db.on(UPDATE).abort();
    fails(ErrorCode.ABORTED, () -> c.update(ADD, 1, 1));
    fails(ErrorCode.ABORTED, open::next);
    assertCalls(UPDATE);
  }

  /** The queries fail, because the server shares this heap and keeps those that it answers. */
  private void outgrowTheLog() {
    db.answer("ghost", Answer.error(StatusCode.INVALID_ARGUMENT, "No such table."));
    String value = "s".repeat(400_000);
    for (int i = 0; i < 100; i++) {
      fails(ErrorCode.INVALID_ARGUMENT, () -> c.query("SELECT ? FROM ghost", value));
      db.clearCalls();
    }
  }

  private static void assertRefused(Runnable work) {
    assertThat(fails(ErrorCode.RESOURCE_EXHAUSTED, work))
        .hasMessageContaining("MiB")
        .hasMessageNotContaining("s3cret");
  }
}
