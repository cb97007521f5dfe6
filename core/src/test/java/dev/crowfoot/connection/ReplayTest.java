package dev.crowfoot.connection;

import static dev.crowfoot.RetryEvent.Kind.ABORTED_AGAIN;
import static dev.crowfoot.RetryEvent.Kind.ATTEMPTS_EXCEEDED;
import static dev.crowfoot.RetryEvent.Kind.RESULT_CHANGED;
import static dev.crowfoot.RetryEvent.Kind.STARTED;
import static dev.crowfoot.RetryEvent.Kind.SUCCEEDED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.ResultChangedException;
import dev.crowfoot.RetryEvent;
import dev.crowfoot.Row;
import dev.crowfoot.Rows;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Statement;
import dev.crowfoot.testkit.Cuts;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.StatusCode;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An aborted transaction is replayed, and goes on only if its caller would see no difference. */
class ReplayTest extends BankFixture {
  private final List<RetryEvent.Kind> events = new CopyOnWriteArrayList<>();

  @BeforeEach
  void openWithListener() {
    open(";autocommit=false");
    c.onRetry(event -> events.add(event.kind()));
  }

  @Test
  void replaysWithAdjacentUpdatesInOneCall() {
    db.on(COMMIT).inject(Fault.abort().withRetryDelay(Duration.ofMillis(7)));
    read(c.query(SELECT));
    c.update(ADD, -10, 1);
    c.update(ADD, 10, 2);
    c.write(List.of(account(4, 4)));
    c.commit();
    assertCalls(FIRST_QUERY, UPDATE, UPDATE, COMMIT, FIRST_QUERY, BATCH, COMMIT);
    assertThat(stored()).containsExactly("1,90", "2,110", "3,100", "4,4");
    assertThat(events()).containsExactly(STARTED, SUCCEEDED);
    assertThat(clock.delays()).contains(Duration.ofMillis(7));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UPDATE account SET balance = 1 WHERE id = 3",
        "DELETE FROM account WHERE id = 3",
        "INSERT INTO account (id, balance) VALUES (4, 0)"
      })
  void changedRowsFailTheTransactionAndNameTheStatement(String rival) {
    db.on(UPDATE).inject(Fault.abort().thenCommit(rival));
    read(c.query(SELECT));
    SpannerException error = fails(ErrorCode.ABORTED, () -> c.update(ADD, 1, 1));
    assertThat(((ResultChangedException) error).sql()).isEqualTo(SELECT);
    assertThat(fails(ErrorCode.ABORTED, () -> c.query(SELECT))).isSameAs(error);
    c.rollback();
    assertCalls(FIRST_QUERY, UPDATE, FIRST_QUERY, ROLLBACK);
    assertThat(events()).containsExactly(STARTED, RESULT_CHANGED);
  }

  @Test
  void changedCountFailsTheTransaction() {
    db.on(COMMIT).inject(Fault.abort().thenCommit("DELETE FROM account WHERE id = 2"));
    c.update(ADD, 1, 1);
    c.update("DELETE FROM account WHERE id = 2");
    assertThat(fails(ErrorCode.ABORTED, c::commit)).hasMessageContaining("DELETE FROM account");
    assertThat(stored()).containsExactly("1,100", "3,100");
  }

  @Test
  void openCursorGoesOnFromTheReplayedStream() {
    db.cuts(Cuts.random(1));
    Rows rows = c.query(SELECT);
    assertThat(rows.next()).isTrue();
    Row first = rows.row();
    db.on(UPDATE).inject(Fault.abort().thenCommit("UPDATE account SET balance = 7 WHERE id = 2"));
    c.update(INSERT, 0);
    assertThat(text(rows)).isEqualTo(text(first)).isEqualTo("1,100");
    // Row 2 had been fetched but not seen, so its change is no conflict.
    assertThat(read(rows)).containsExactly("2,7", "3,100");
    c.commit();
  }

  @Test
  void abortInMidStreamIsReplayedForTheReader() {
    db.cuts(Cuts.rows(1));
    c.update(ADD, 1, 3);
    db.on(QUERY).inject(Fault.cutAt(2, StatusCode.ABORTED));
    assertThat(read(c.query(SELECT))).containsExactly("1,100", "2,100", "3,101");
    c.commit();
    assertCalls(FIRST_UPDATE, QUERY, FIRST_UPDATE, QUERY, COMMIT);
  }

  @Test
  void breakWithoutATokenAfterLaterDmlIsReplayed() {
    db.cuts(Cuts.rows(1).withoutTokens());
    Gate gate = db.on(QUERY).holdAt(1);
    db.on(QUERY).inject(Fault.cutAt(2));
    Rows rows = c.query(SELECT);
    c.update(ADD, 1, 3);
    gate.release();
    assertThat(read(rows)).isEqualTo(UNTOUCHED);
    c.commit();
    assertCalls(FIRST_QUERY, UPDATE, ROLLBACK, FIRST_QUERY, UPDATE, COMMIT);
  }

  @Test
  void restartThatLaterDmlOvertakesIsReplayed() {
    assertThat(readWhileRestartIsOvertaken(SELECT)).isEqualTo(UNTOUCHED);
  }

  @Test
  void restartThatFailsBecauseLaterDmlOvertakesItIsReplayed() {
    assertThat(readWhileRestartIsOvertaken("SELECT DIV(1, 101 - balance) FROM account"))
        .containsExactly("1", "1", "1");
  }

  private List<String> readWhileRestartIsOvertaken(String query) {
    db.cuts(Cuts.rows(1).withoutTokens()).on(QUERY).inject(Fault.cutAt(1));
    Gate restart = db.on(QUERY).skip(1).hold();
    Rows rows = c.query(query);
    restart.await();
    c.update(ADD, 1, 3);
    restart.release();
    List<String> seen = read(rows);
    c.commit();
    return seen;
  }

  @Test
  void abortWhileReplayingAFailedStatementStartsAgain() {
    c.update(ADD, 1, 1);
    fails(ErrorCode.INVALID_ARGUMENT, () -> c.query(BAD_QUERY));
    db.on(COMMIT).abort();
    db.on(QUERY).abort();
    c.commit();
    assertCalls(FIRST_UPDATE, QUERY, COMMIT, FIRST_UPDATE, QUERY, FIRST_UPDATE, QUERY, COMMIT);
    assertThat(events()).containsExactly(STARTED, ABORTED_AGAIN, STARTED, SUCCEEDED);
    assertThat(stored()).contains("1,101");
  }

  @Test
  void errorInMidStreamIsPartOfWhatWasSeen() {
    db.cuts(Cuts.rows(1));
    db.on(QUERY).inject(Fault.cutAt(1, StatusCode.OUT_OF_RANGE));
    fails(ErrorCode.OUT_OF_RANGE, () -> read(c.query(SELECT)));
    db.on(COMMIT).abort();
    assertThat(fails(ErrorCode.ABORTED, c::commit)).isInstanceOf(ResultChangedException.class);
  }

  @Test
  void rowsThatDmlReturnedAreCompared() {
    assertThat(read(c.query(ADD + " THEN RETURN balance", 1, 1))).containsExactly("101");
    db.on(COMMIT).inject(Fault.abort().thenCommit("UPDATE account SET balance = 5 WHERE id = 1"));
    assertThat(fails(ErrorCode.ABORTED, c::commit)).isInstanceOf(ResultChangedException.class);
    assertThat(stored()).contains("1,5");
  }

  @Test
  void abortInABatchStatusIsReplayed() {
    db.on(BATCH).inject(Fault.batchFailsAt(1, StatusCode.ABORTED));
    assertThat(c.batch(List.of(Statement.of(ADD, 1, 1), Statement.of(ADD, 1, 2))))
        .containsExactly(1, 1);
    c.commit();
    assertThat(stored()).containsExactly("1,101", "2,101", "3,100");
  }

  @Test
  void canBeTurnedOff() {
    c.set(Settings.RETRY_ABORTS_INTERNALLY, false);
    c.update(ADD, 1, 1);
    db.on(UPDATE).abort();
    assertThat(fails(ErrorCode.ABORTED, () -> c.update(ADD, 1, 2)))
        .isNotInstanceOf(ResultChangedException.class);
    fails(ErrorCode.ABORTED, c::commit);
    assertCalls(FIRST_UPDATE, UPDATE);
  }

  @Test
  void givesUpAfterFiftyReplays() {
    db.on(COMMIT).always().abort();
    c.write(List.of(account(4, 4)));
    fails(ErrorCode.ABORTED, c::commit);
    assertThat(db.calls(COMMIT)).hasSize(51);
    assertThat(events()).endsWith(ATTEMPTS_EXCEEDED);
  }

  @Test
  void endOfTheTransactionClosesItsCursors() {
    Rows committed = c.query(SELECT);
    assertThat(committed.next()).isTrue();
    c.commit();
    fails(ErrorCode.FAILED_PRECONDITION, committed::next);
    Rows rolledBack = c.query(SELECT);
    c.rollback();
    fails(ErrorCode.FAILED_PRECONDITION, rolledBack::next);
  }

  /** Events and futures share one order, so this waits for every event so far. */
  private List<RetryEvent.Kind> events() {
    a.state().join();
    return events;
  }
}
