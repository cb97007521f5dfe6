package dev.crowfoot.connection;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.PartialResultSet;
import dev.crowfoot.AsyncConnection;
import dev.crowfoot.AsyncRows;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Result;
import dev.crowfoot.Row;
import dev.crowfoot.Rows;
import dev.crowfoot.Settings;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Call;
import dev.crowfoot.testkit.Cuts;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.StatusCode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A broken stream resumes with no row lost or repeated, in bounded memory. */
class StreamTest extends BankFixture {
  private static final String WIDE = "x".repeat(100_000);

  @BeforeEach
  void openScripted() {
    open(spanner.scripted(), "");
    db.answer("words", Answer.rows("word STRING").row("ant").row("bee").row("cat"));
    db.answer("wide", Answer.rows("n INT64, text STRING").generate(300, n -> List.of(n, WIDE)));
  }

  @Test
  void resumesFromTheTokenAndDropsTheChunkAfterIt() {
    db.cuts(Cuts.standard().at(1, 0, true).at(1, 2, false)).on(QUERY).inject(Fault.cutAt(2));
    assertThat(read(c.query("SELECT words"))).containsExactly("ant", "bee", "cat");
    assertCalls(SINGLE_QUERY, "ExecuteStreamingSql(single-use, resume)");
  }

  @Test
  void resumesFromATokenInsideAValue() {
    db.cuts(Cuts.standard().at(1, 2, true)).on(QUERY).inject(Fault.cutAt(1));
    assertThat(read(c.query("SELECT words"))).containsExactly("ant", "bee", "cat");
  }

  @Test
  void survivesBreaksAtEveryMessage() {
    for (int seed = 0; seed < 10; seed++) {
      db.cuts(Cuts.random(seed)).on(QUERY).times(2).inject(Fault.cutAt(1 + seed % 3));
      assertThat(read(c.query("SELECT words"))).containsExactly("ant", "bee", "cat");
      db.clearFaults();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void firstStatementThatBreaksNamesItsTransaction(boolean readOnly) {
    db.cuts(Cuts.rows(1)).on(QUERY).inject(Fault.cutAt(1));
    c.begin(Settings.READ_ONLY.to(readOnly));
    assertThat(read(c.query("SELECT words"))).containsExactly("ant", "bee", "cat");
    assertCalls(
        readOnly ? "ExecuteStreamingSql(begin read-only)" : FIRST_QUERY,
        "ExecuteStreamingSql(resume)");
  }

  @Test
  void restartWithoutATokenReadsAtTheSameTimestamp() {
    db.cuts(Cuts.rows(1).withoutTokens()).on(QUERY).inject(Fault.cutAt(2));
    Result<Rows> result = c.execute("SELECT words");
    assertThat(read(result.rows().orElseThrow())).containsExactly("ant", "bee", "cat");
    var timestamp =
        db.requests(ExecuteSqlRequest.class)
            .get(1)
            .getTransaction()
            .getSingleUse()
            .getReadOnly()
            .getReadTimestamp();
    assertThat(result.readTimestamp())
        .hasValue(Instant.ofEpochSecond(timestamp.getSeconds(), timestamp.getNanos()));
  }

  @Test
  void breakAfterRowsWereReleasedWithoutATokenIsAnError() {
    db.cuts(Cuts.rows(1).withoutTokens()).on(QUERY).inject(Fault.cutAt(60));
    Rows rows = c.query("SELECT wide");
    for (int n = 0; n < 60; n++) {
      assertThat(rows.next()).isTrue();
      assertThat(rows.getLong(0)).isEqualTo(n);
    }
    fails(ErrorCode.UNAVAILABLE, rows::next);
    assertCalls(SINGLE_QUERY);
  }

  @Test
  void silentStreamIsResumed() {
    db.cuts(Cuts.rows(1)).on(QUERY).inject(Fault.stallAt(2));
    c.set(Settings.STREAM_IDLE_TIMEOUT, Duration.ofMillis(200));
    assertThat(read(c.query("SELECT words"))).containsExactly("ant", "bee", "cat");
  }

  @Test
  void serverThatIsAlwaysSlowerThanTheIdleTimeoutIsWaitedFor() {
    db.on(QUERY).always().inject(Fault.delay(Duration.ofMillis(150)));
    c.set(Settings.STREAM_IDLE_TIMEOUT, Duration.ofMillis(50));
    assertThat(read(c.query("SELECT words"))).containsExactly("ant", "bee", "cat");
  }

  @Test
  void slowReaderHoldsTheServerBackAndOtherStatementsRun() {
    db.cuts(Cuts.rows(1));
    Rows rows = c.query("SELECT wide");
    assertThat(rows.next()).isTrue();
    assertThat(read(c.query("SELECT words"))).hasSize(3);
    Call call = db.await(QUERY);
    assertThat(call.messagesSent()).isLessThan(200);
    rows.close();
    assertThat(call.awaitEnd()).isEqualTo(StatusCode.CANCELLED);
    fails(ErrorCode.FAILED_PRECONDITION, rows::next);
  }

  @Test
  void publishedRowsStayValidAndAnErrorFollowsThem() {
    db.cuts(Cuts.rows(1));
    List<Row> rows = a.query("SELECT words").thenCompose(AsyncRows::toList).join();
    assertThat(rows).extracting(BankFixture::text).containsExactly("ant", "bee", "cat");
    db.on(QUERY).inject(Fault.cutAt(1, StatusCode.DATA_LOSS));
    fails(ErrorCode.DATA_LOSS, a.query("SELECT words").join().toList());
  }

  @Test
  void streamThatAlwaysBreaksBeforeATokenGivesUp() {
    db.cuts(Cuts.rows(1).withoutTokens()).on(QUERY).always().inject(Fault.cutAt(1));
    Rows rows = c.query("SELECT words");
    db.await(QUERY, 2);
    clock.skip(Duration.ofSeconds(31));
    fails(ErrorCode.UNAVAILABLE, () -> read(rows));
  }

  @Test
  void executorThatRefusesWorkLeavesNothingWaiting() {
    AsyncConnection refusing =
        c.async(
            task -> {
              throw new RejectedExecutionException();
            });
    assertThat(refusing.query("SELECT words").join().toList().join()).hasSize(3);
  }

  @Test
  void directExecutorReadsRowByRowInConstantStack() {
    db.answer("many", Answer.rows("n INT64").generate(30_000, n -> List.of(n)));
    db.cuts(Cuts.rows(30_000));
    CompletableFuture<Integer> deepest = new CompletableFuture<>();
    c.async(Runnable::run)
        .query("SELECT many")
        .join()
        .subscribe(
            new Flow.Subscriber<Row>() {
              private Flow.Subscription subscription;
              private int depth;

              @Override
              public void onSubscribe(Flow.Subscription given) {
                subscription = given;
                given.request(1);
              }

              @Override
              public void onNext(Row row) {
                if (row.getLong(0) % 500 == 0) {
                  depth = Math.max(depth, Thread.currentThread().getStackTrace().length);
                }
                subscription.request(1);
              }

              @Override
              public void onError(Throwable error) {
                deepest.completeExceptionally(error);
              }

              @Override
              public void onComplete() {
                deepest.complete(depth);
              }
            });
    assertThat(deepest.join()).isBetween(1, 500);
  }

  @Test
  void dmlWhoseRowsEndWithoutACountIsNotCommitted() {
    db.on(QUERY)
        .inject(
            Fault.rewrite(
                PartialResultSet.class, message -> message.toBuilder().clearStats().build()));
    fails(ErrorCode.INTERNAL, () -> c.query("DELETE FROM words WHERE TRUE THEN RETURN word"));
    assertCalls(FIRST_QUERY, ROLLBACK);
  }
}
