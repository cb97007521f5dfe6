package dev.crowfoot.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.spanner.v1.ExecuteBatchDmlRequest;
import dev.crowfoot.AsyncRows;
import dev.crowfoot.CommitResult;
import dev.crowfoot.ConnectionState.Status;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Option;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Statement;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.StatusCode;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** What a caller who does not wait can rely on. */
class QueueTest extends BankFixture {
  @Test
  void workBehindACommitBelongsToTheNextTransaction() {
    open(";autocommit=false");
    Gate gate = db.on(COMMIT).hold();
    a.update(ADD, 1, 1);
    a.commit();
    gate.await();
    a.update(ADD, 1, 2);
    CompletableFuture<Void> rollback = a.rollback();
    gate.release();
    rollback.join();
    assertCalls(FIRST_UPDATE, COMMIT, FIRST_UPDATE, ROLLBACK);
    assertThat(stored()).containsExactly("1,101", "2,100", "3,100");
  }

  @Test
  void aHundredUpdatesAndACommitTakeThreeCalls() {
    open();
    database.dialect();
    Gate gate = db.on(FIRST_UPDATE).hold();
    a.begin();
    List<CompletableFuture<Long>> counts =
        IntStream.range(0, 100)
            .mapToObj(
                i -> a.update("UPDATE account SET balance = balance + 1 WHERE id <= ?", i % 4))
            .toList();
    CompletableFuture<CommitResult> commit = a.commit();
    gate.release();
    commit.join();
    assertThat(counts)
        .extracting(CompletableFuture::join)
        .isEqualTo(LongStream.range(0, 100).map(i -> i % 4).boxed().toList());
    assertCalls(FIRST_UPDATE, BATCH, COMMIT);
  }

  @Test
  void failureInAGroupFailsWhatFollowsUnsent() {
    open();
    a.begin();
    CompletableFuture<?> hold = holdQueue();
    CompletableFuture<Long> good = a.update(ADD, 1, 1);
    CompletableFuture<Long> bad = a.update(BAD_UPDATE);
    CompletableFuture<Long> next = a.update(ADD, 1, 2);
    CompletableFuture<AsyncRows> query = a.query(SELECT);
    CompletableFuture<CommitResult> commit = a.commit();
    CompletableFuture<Long> afterwards = a.update(ADD, 1, 3);
    hold.complete(null);
    assertThat(good.join()).isEqualTo(1);
    SpannerException error = fails(ErrorCode.INVALID_ARGUMENT, bad);
    assertThat(List.of(next, query, commit))
        .allSatisfy(future -> assertThat(fails(error.code(), future)).isSameAs(error));
    afterwards.join();
    assertCalls(FIRST_QUERY, BATCH, ROLLBACK, FIRST_UPDATE, COMMIT);
    assertThat(stored()).containsExactly("1,100", "2,100", "3,101");
  }

  @Test
  void updatesBehindOneThatMayFailAreSentAgain() {
    open();
    a.begin();
    CompletableFuture<?> hold = holdQueue();
    a.update(ADD, 1, 1);
    CompletableFuture<Long> bad = a.update(Statement.of(BAD_UPDATE).mayFail());
    a.update(ADD, 1, 2);
    a.update(ADD, 1, 3);
    CompletableFuture<CommitResult> commit = a.commit();
    hold.complete(null);
    commit.join();
    fails(ErrorCode.INVALID_ARGUMENT, bad);
    assertCalls(FIRST_QUERY, BATCH, BATCH, COMMIT);
    assertThat(stored()).containsExactly("1,101", "2,101", "3,101");
  }

  @Test
  void onlyUpdatesWithEqualOptionsTravelTogether() {
    open();
    a.begin();
    CompletableFuture<?> hold = holdQueue();
    a.update(Statement.of(ADD, 1, 1).with(Settings.STATEMENT_TAG.to("x")));
    a.update(Statement.of(ADD, 1, 1).with(Settings.STATEMENT_TAG.to("x")));
    a.update(ADD, 1, 1);
    a.update(Statement.of(ADD, 1, 1).with(Settings.OPTIMIZER_VERSION.to("1")));
    a.update(Statement.of(ADD, 1, 1).with(Settings.OPTIMIZER_VERSION.to("1")));
    CompletableFuture<CommitResult> commit = a.commit();
    hold.complete(null);
    commit.join();
    assertCalls(FIRST_QUERY, BATCH, UPDATE, UPDATE, UPDATE, COMMIT);
  }

  @Test
  void errorOfTheWholeCallFailsEveryUpdateInIt() {
    open();
    a.begin();
    CompletableFuture<?> hold = holdQueue();
    db.on(BATCH).fail(StatusCode.PERMISSION_DENIED);
    CompletableFuture<Long> first = a.update(Statement.of(ADD, 1, 1).mayFail());
    CompletableFuture<Long> second = a.update(Statement.of(ADD, 1, 2).mayFail());
    hold.complete(null);
    fails(ErrorCode.PERMISSION_DENIED, first);
    fails(ErrorCode.PERMISSION_DENIED, second);
    assertCalls(FIRST_QUERY, BATCH);
  }

  @Test
  void failedBeginKeepsWhatFollowsOutOfAutocommit() {
    open();
    List<Supplier<CompletableFuture<?>>> begins =
        List.of(
            () -> a.begin(Settings.MAX_SESSIONS.to(1)),
            () -> a.begin((Option<?>) null),
            () -> a.execute("SET AUTOCOMMIT = flase"),
            () -> a.execute("BEGIN ISOLATION LEVEL SLOPPY"));
    for (Supplier<CompletableFuture<?>> begin : begins) {
      CompletableFuture<?> begun = begin.get();
      CompletableFuture<Long> update = a.update(ADD, 1, 1);
      assertThat(a.state().join().status()).isEqualTo(Status.ROLLBACK_ONLY);
      assertThat(List.of(begun, update)).allMatch(CompletableFuture::isCompletedExceptionally);
      a.rollback().join();
    }
    assertCalls();
  }

  @Test
  void valueThatCannotBeBoundFailsInItsTurn() {
    open(";autocommit=false");
    a.update(ADD, new Object(), 1);
    a.update(ADD, 1, 2);
    fails(ErrorCode.INVALID_ARGUMENT, a.commit());
    assertCalls();
  }

  @Test
  void failedStatementSpoilsTheBatchThatItWasFor() {
    open();
    a.execute("START BATCH DML");
    a.update(ADD, 1, 1);
    a.update(ADD, 1);
    fails(ErrorCode.INVALID_ARGUMENT, a.execute("RUN BATCH"));
    assertCalls();
  }

  @Test
  void fullQueueRefusesAtOnceAndNothingCommitsAroundTheGap() {
    open();
    a.begin();
    CompletableFuture<?> hold = holdQueue();
    for (int i = 0; i < 100_000; i++) {
      a.state();
    }
    fails(ErrorCode.RESOURCE_EXHAUSTED, a.update(ADD, 1, 1));
    hold.complete(null);
    db.await(ROLLBACK);
    fails(ErrorCode.RESOURCE_EXHAUSTED, a.commit());
  }

  @Test
  void callbacksRunInOrderOffTheNetworkAndMayBlock() {
    open(spanner.scripted().answer("UPDATE", Answer.count(1)), "");
    Gate gate = db.on(FIRST_UPDATE).hold();
    List<Integer> order = new CopyOnWriteArrayList<>();
    for (int i = 0; i < 20; i++) {
      int number = i;
      a.update(ADD, 1, 1).thenRun(() -> order.add(number));
    }
    CompletableFuture<String> thread =
        a.update(ADD, 1, 1)
            .thenApply(
                count -> {
                  c.update(ADD, 1, 2);
                  a.update(ADD, 1, 3).join();
                  return Thread.currentThread().getName();
                });
    gate.release();
    // Unlike a join, this cannot run the callback on the test's own thread.
    CountDownLatch done = new CountDownLatch(1);
    thread.whenComplete((name, error) -> done.countDown());
    assertThat(catchThrowable(done::await)).isNull();
    assertThat(thread.join()).isEqualTo("crowfoot-callback");
    assertThat(order).hasSize(20).isSorted();
  }

  @Test
  void failureToLeaveAutocommitKeepsWhatFollowsOutOfIt() {
    open();
    db.on("ExecuteStreamingSql(dialect)").fail(StatusCode.INTERNAL);
    CompletableFuture<?> set = a.execute("SET AUTOCOMMIT = FALSE");
    a.update(ADD, -10, 1);
    assertThat(fails(ErrorCode.INTERNAL, a.commit())).isSameAs(fails(ErrorCode.INTERNAL, set));

    Gate gate = db.on(SINGLE_QUERY).hold();
    a.query("SELECT 1");
    assertThat(a.set(Settings.AUTOCOMMIT, false).cancel(false)).isTrue();
    a.update(ADD, -10, 1);
    CompletableFuture<CommitResult> commit = a.commit();
    gate.await();
    gate.release();
    fails(ErrorCode.FAILED_PRECONDITION, commit);
    assertCalls(SINGLE_QUERY);
  }

  @Test
  void updatesThatAFailureSkippedAreNotInTheLog() {
    open();
    a.begin();
    CompletableFuture<?> hold = holdQueue();
    db.on(COMMIT).abort();
    a.update(ADD, 1, 1);
    a.update(Statement.of(BAD_UPDATE).mayFail());
    a.update(ADD, 1, 2);
    CompletableFuture<CommitResult> commit = a.commit();
    hold.complete(null);
    commit.join();
    assertThat(db.requests(ExecuteBatchDmlRequest.class))
        .extracting(ExecuteBatchDmlRequest::getStatementsCount)
        .containsExactly(3, 2);
    assertThat(stored()).containsExactly("1,101", "2,101", "3,100");
  }

  /** Runs a query that the server holds until the returned future is completed. */
  private CompletableFuture<?> holdQueue() {
    Gate gate = db.on(FIRST_QUERY).hold();
    a.query("SELECT 1");
    gate.await();
    CompletableFuture<?> hold = new CompletableFuture<>();
    hold.thenRun(gate::release);
    return hold;
  }
}
