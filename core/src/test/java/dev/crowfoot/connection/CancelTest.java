package dev.crowfoot.connection;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.spanner.v1.ExecuteSqlRequest;
import dev.crowfoot.AsyncConnection;
import dev.crowfoot.CommitResult;
import dev.crowfoot.ConnectionState.Status;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Rows;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Statement;
import dev.crowfoot.testkit.Call;
import dev.crowfoot.testkit.Cuts;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.StatusCode;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Cancels, timeouts and closes end promptly, free the locks, and leave the connection usable. */
class CancelTest extends BankFixture {
  private static final Duration SHORT = Duration.ofMillis(200);

  @BeforeEach
  void openBank() {
    open();
    database.dialect();
  }

  @Test
  void cancelFromAnotherThreadLeavesNoInterrupt() {
    Gate gate = db.on(QUERY).hold();
    CompletableFuture<Boolean> interrupted =
        inBackground(
            () -> {
              fails(ErrorCode.CANCELLED, () -> c.query(SELECT));
              return Thread.currentThread().isInterrupted();
            });
    Call call = gate.await();
    c.cancel();
    assertThat(interrupted.join()).isFalse();
    assertThat(call.awaitEnd()).isEqualTo(StatusCode.CANCELLED);
    c.cancel();
    assertThat(read(c.query(SELECT))).isEqualTo(UNTOUCHED);
  }

  @Test
  void interruptCancelsAndStaysSet() {
    Gate gate = db.on(QUERY).hold();
    Thread caller = Thread.currentThread();
    inBackground(gate::await).thenRun(caller::interrupt);
    fails(ErrorCode.CANCELLED, () -> c.query(SELECT));
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void cancelledFutureMakesTheTransactionRollbackOnly() {
    c.begin();
    c.update(ADD, 1, 1);
    Gate gate = db.on(UPDATE).holdReply();
    CompletableFuture<Long> update = a.update(Statement.of(ADD, 1, 2).mayFail());
    gate.await();
    assertThat(update.cancel(false)).isTrue();
    db.await(ROLLBACK);
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.update(ADD, 1, 3));
    fails(ErrorCode.FAILED_PRECONDITION, c::commit);
    assertThat(read(c.query(SELECT))).isEqualTo(UNTOUCHED);
  }

  @Test
  void cancelOfWaitingWorkKeepsItFromRunning() {
    Gate gate = db.on(FIRST_UPDATE).hold();
    a.begin();
    CompletableFuture<Long> first = a.update(ADD, 1, 1);
    gate.await();
    assertThat(a.commit().cancel(false)).isTrue();
    assertThat(a.update(ADD, 1, 2).completeExceptionally(new TimeoutException())).isTrue();
    gate.release();
    assertThat(first.join()).isEqualTo(1);
    assertThat(a.state().join().status()).isEqualTo(Status.IDLE);
    db.await(ROLLBACK);
    assertCalls(FIRST_UPDATE, ROLLBACK);
  }

  @Test
  void statementTimeoutIsTheCallsDeadline() {
    c.begin();
    c.update(ADD, 1, 1);
    Gate gate = db.on(UPDATE).hold();
    fails(
        ErrorCode.DEADLINE_EXCEEDED,
        () -> c.update(Statement.of(ADD, 1, 2).with(Settings.STATEMENT_TIMEOUT.to(SHORT))));
    assertThat(gate.await().timeout().orElseThrow()).isLessThanOrEqualTo(SHORT);
    assertThat(c.state().status()).isEqualTo(Status.ROLLBACK_ONLY);
    c.rollback();
    assertThat(db.calls(ROLLBACK)).hasSize(1);
  }

  @Test
  void statementTimeoutCoversTheRows() {
    db.cuts(Cuts.rows(1)).on(QUERY).inject(Fault.stallAt(2));
    Rows rows =
        c.query(Statement.of(SELECT).with(Settings.STATEMENT_TIMEOUT.to(Duration.ofMillis(500))));
    assertThat(rows.next()).isTrue();
    assertThat(rows.next()).isTrue();
    fails(ErrorCode.DEADLINE_EXCEEDED, rows::next);
    fails(ErrorCode.DEADLINE_EXCEEDED, rows::next);
  }

  @Test
  void cancelUnblocksAReaderAndCloseDoesNoHarm() {
    db.cuts(Cuts.rows(1)).on(QUERY).times(2).inject(Fault.stallAt(1));
    c.begin();
    c.query(SELECT).close();
    assertThat(db.await(QUERY).awaitEnd()).isEqualTo(StatusCode.CANCELLED);
    assertThat(c.state().status()).isEqualTo(Status.READ_WRITE);

    Rows rows = c.query(SELECT);
    CompletableFuture<List<String>> reader = inBackground(() -> read(rows));
    while (!reader.isDone()) {
      c.cancel();
      Thread.yield();
    }
    fails(ErrorCode.CANCELLED, reader);
    assertThat(c.state().status()).isEqualTo(Status.ROLLBACK_ONLY);
    db.await(ROLLBACK);
  }

  @Test
  void transactionTimeoutRollsBackAnIdleTransaction() {
    c.begin(Settings.TRANSACTION_TIMEOUT.to(Duration.ofSeconds(90)));
    c.update(ADD, 1, 1);
    assertThat(db.await(UPDATE).timeout().orElseThrow())
        .isLessThanOrEqualTo(Duration.ofSeconds(90));
    clock.ring(Duration.ofSeconds(90));
    db.await(ROLLBACK);
    fails(ErrorCode.DEADLINE_EXCEEDED, c::commit);
  }

  @Test
  void keepAliveTouchesAnIdleTransactionAndIsNotReplayed() {
    c.begin(Settings.KEEP_TRANSACTION_ALIVE.to(true));
    c.update(ADD, 1, 1);
    clock.ring(Duration.ofSeconds(8));
    ExecuteSqlRequest touch = db.await(UPDATE, 2).request(ExecuteSqlRequest.class);
    assertThat(touch.getSql()).isEqualTo("SELECT 1");
    assertThat(touch.getRequestOptions().getRequestTag())
        .isEqualTo("connection.transaction-keep-alive");
    a.state().join();
    db.on(UPDATE).abort();
    clock.ring(Duration.ofSeconds(8));
    db.await(UPDATE, 3);
    c.commit();
    assertCalls(FIRST_UPDATE, UPDATE, UPDATE, FIRST_UPDATE, COMMIT);
  }

  @Test
  void closeBeforeTheIdArrivesCancelsTheCallAndFailsTheQueue() {
    Gate gate = db.on(FIRST_UPDATE).hold();
    a.begin();
    CompletableFuture<Long> first = a.update(ADD, 1, 1);
    Call call = gate.await();
    CompletableFuture<CommitResult> commit = a.commit();
    c.close();
    c.close();
    fails(ErrorCode.CANCELLED, first);
    assertThat(commit.handle((result, error) -> error).join()).isInstanceOf(SpannerException.class);
    assertThat(call.awaitEnd()).isEqualTo(StatusCode.CANCELLED);
    assertThat(c.state().status()).isEqualTo(Status.CLOSED);
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.query(SELECT));
    fails(ErrorCode.FAILED_PRECONDITION, a.query(SELECT));
  }

  @Test
  void closingTheDatabaseRollsBackAndClosesResults() {
    c.begin();
    c.update(ADD, 1, 1);
    Rows rows = database.connect().query(SELECT);
    database.close();
    assertCalls(FIRST_UPDATE, SINGLE_QUERY, ROLLBACK);
    fails(ErrorCode.FAILED_PRECONDITION, rows::next);
    fails(ErrorCode.FAILED_PRECONDITION, database::connect);
  }

  @Test
  void interruptIsNotHeldUpByAReplayThatAReaderStarted() {
    c.begin();
    c.update(ADD, 1, 1);
    db.cuts(Cuts.rows(1)).on(QUERY).inject(Fault.cutAt(1, StatusCode.ABORTED));
    Gate replay = db.on(FIRST_UPDATE).hold();
    CompletableFuture<?> reader = a.query(SELECT).join().toList();
    Call call = replay.await();
    Thread.currentThread().interrupt();
    fails(ErrorCode.CANCELLED, () -> c.update(ADD, 1, 2));
    assertThat(Thread.interrupted()).isTrue();
    fails(ErrorCode.CANCELLED, reader);
    assertThat(call.awaitEnd()).isEqualTo(StatusCode.CANCELLED);
  }

  @Test
  void cancelThatTakesHoldSaysSoEvenIfTheFailureIsDeliveredFirst() {
    AsyncConnection inPlace = c.async(Runnable::run);
    // A runner ends within the cancel itself, since it has no call to wait for.
    CompletableFuture<Object> runner = inPlace.transaction(tx -> new CompletableFuture<>());
    assertThat(runner.cancel(false)).isTrue();
    assertThat(runner).isCancelled();
  }

  @Test
  void commitAsSqlThatIsCancelledWhileItWaitsStillEndsItsTransaction() {
    Gate gate = db.on(FIRST_UPDATE).hold();
    a.begin();
    a.update(ADD, 1, 1);
    gate.await();
    assertThat(a.execute("COMMIT").cancel(false)).isTrue();
    gate.release();
    assertThat(a.state().join().status()).isEqualTo(Status.IDLE);
    db.await(ROLLBACK);
    assertCalls(FIRST_UPDATE, ROLLBACK);
  }
}
