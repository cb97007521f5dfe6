package dev.crowfoot.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.crowfoot.AsyncRows;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Operations;
import dev.crowfoot.ResultChangedException;
import dev.crowfoot.Row;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.StatusCode;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The transaction runner, blocking and async. */
class RunnerTest extends BankFixture {
  private final AtomicInteger runs = new AtomicInteger();

  @BeforeEach
  void openBank() {
    open();
  }

  @Test
  void rerunsTheFunctionOnTheCallersThreadWithFreshData() {
    Thread caller = Thread.currentThread();
    db.on(COMMIT).inject(Fault.abort().thenCommit("UPDATE account SET balance = 7 WHERE id = 1"));
    long seen =
        c.transaction(
            tx -> {
              assertThat(Thread.currentThread()).isSameAs(caller);
              long balance =
                  Long.parseLong(read(tx.query("SELECT balance FROM account WHERE id = 1")).get(0));
              tx.update("UPDATE account SET balance = ? WHERE id = 1", balance * 2);
              return balance;
            });
    assertThat(seen).isEqualTo(7);
    assertCalls(FIRST_QUERY, UPDATE, COMMIT, FIRST_QUERY, UPDATE, COMMIT);
    assertThat(stored()).contains("1,14");
    assertThat(c.state().lastCommit().timestamp()).isPresent();
  }

  @Test
  void abortCountsEvenIfTheFunctionWrapsOrSwallowsIt() {
    db.on(UPDATE).times(2).abort();
    c.transaction(
        tx -> {
          try {
            return tx.update(ADD, 1, 1);
          } catch (SpannerException e) {
            if (runs.incrementAndGet() == 1) {
              throw new IllegalStateException(e);
            }
            return 0L;
          }
        });
    assertCalls(FIRST_UPDATE, BEGIN, UPDATE, FIRST_UPDATE, COMMIT);
    assertThat(stored()).contains("1,101");
  }

  @Test
  void functionsOwnExceptionRollsBackAndIsThrownAsItIs() {
    IllegalStateException own = new IllegalStateException("no funds");
    assertThatThrownBy(
            () ->
                c.transaction(
                    tx -> {
                      tx.update(ADD, 1, 1);
                      throw own;
                    }))
        .isSameAs(own);
    assertCalls(FIRST_UPDATE, ROLLBACK);

    CompletableFuture<Long> async =
        a.transaction(
            tx ->
                tx.update(ADD, 1, 1)
                    .thenApply(
                        count -> {
                          throw own;
                        }));
    assertThat(async.handle((value, error) -> error).join()).isSameAs(own);
    assertCalls(FIRST_UPDATE, ROLLBACK);
  }

  @Test
  void failedFirstStatementThatChangesRerunsWithAnExplicitBegin() {
    c.transaction(
        tx -> {
          if (catchThrowable(() -> tx.update(INSERT, 1)) != null) {
            db.update("DELETE FROM account WHERE id = 1");
          }
          return tx.update(ADD, 1, 2);
        });
    assertCalls(FIRST_UPDATE, BEGIN, UPDATE, ROLLBACK, BEGIN, UPDATE, UPDATE, COMMIT);
    assertThat(stored()).containsExactly("1,0", "2,101", "3,100");
  }

  @Test
  void callsOnTheConnectionJoinTheTransactionAndCannotEndIt() {
    Operations leaked =
        c.transaction(
            tx -> {
              c.update(ADD, 1, 1);
              fails(ErrorCode.FAILED_PRECONDITION, c::commit);
              fails(ErrorCode.FAILED_PRECONDITION, () -> tx.execute("ROLLBACK"));
              return tx;
            });
    fails(ErrorCode.FAILED_PRECONDITION, () -> leaked.update(ADD, 1, 2));
    assertCalls(FIRST_UPDATE, COMMIT);
  }

  @Test
  void deadlineCoversAllAttempts() {
    database.dialect();
    db.on(FIRST_UPDATE + "|" + BEGIN)
        .always()
        .inject(Fault.abort().withRetryDelay(Duration.ofHours(1)));
    fails(
        ErrorCode.DEADLINE_EXCEEDED,
        () ->
            c.transaction(
                tx -> tx.update(ADD, 1, 1),
                Settings.TRANSACTION_TIMEOUT.to(Duration.ofMillis(300))));
    assertThat(read(c.query(SELECT))).isEqualTo(UNTOUCHED);
  }

  @Test
  void asyncRunnerHoldsItsPlaceInTheQueue() {
    db.on(COMMIT).abort();
    CompletableFuture<Long> moved =
        a.transaction(
            tx -> {
              runs.incrementAndGet();
              tx.update(ADD, -10, 1);
              return tx.update(ADD, 10, 2);
            });
    CompletableFuture<List<Row>> after = a.query(SELECT).thenCompose(AsyncRows::toList);
    assertThat(after.join())
        .extracting(BankFixture::text)
        .containsExactly("1,90", "2,110", "3,100");
    assertThat(moved).isCompletedWithValue(1L);
    assertThat(runs).hasValue(2);
  }

  @Test
  void statementThatNobodyWaitedForStillFailsTheRunner() {
    fails(
        ErrorCode.INVALID_ARGUMENT,
        a.transaction(
            tx -> {
              tx.update(ADD, 1, 1);
              tx.query(BAD_QUERY);
              return CompletableFuture.completedFuture("done");
            }));
    assertCalls(FIRST_UPDATE, QUERY, ROLLBACK);
  }

  @Test
  void functionThatReturnsAtOnceHasAllItsStatementsCommitted() {
    // In place, so that the function has returned before the runner first looks.
    c.async(Runnable::run)
        .transaction(
            tx -> {
              tx.update(ADD, -10, 1);
              tx.update(ADD, 10, 2);
              return CompletableFuture.completedFuture("done");
            })
        .join();

    assertThat(stored()).containsExactly("1,90", "2,110", "3,100");
  }

  @Test
  void cancelEndsAFunctionThatNeverCompletes() {
    CompletableFuture<Long> updated = new CompletableFuture<>();
    CompletableFuture<Void> runner =
        a.transaction(
            tx -> {
              tx.update(ADD, 1, 1).thenAccept(updated::complete);
              return new CompletableFuture<Void>();
            });
    updated.join();
    assertThat(runner.cancel(true)).isTrue();
    assertThat(read(c.query(SELECT))).isEqualTo(UNTOUCHED);
    assertThat(db.await(ROLLBACK).awaitEnd()).isEqualTo(StatusCode.OK);
  }

  @Test
  void readOnlyOptionGivesASnapshot() {
    assertThat(
            c.<List<String>>transaction(tx -> read(tx.query(SELECT)), Settings.READ_ONLY.to(true)))
        .isEqualTo(UNTOUCHED);
    assertCalls("ExecuteStreamingSql(begin read-only)");
  }

  @Test
  void functionThatEndsItsTransactionBehindTheRunnersBackDoesNotSucceed() {
    c.set(Settings.AUTOCOMMIT, false);
    List<Runnable> endings =
        List.of(() -> c.async().close(), () -> c.async().rollback(), () -> c.async().reset());
    for (Runnable ending : endings) {
      fails(
          ErrorCode.FAILED_PRECONDITION,
          () ->
              c.transaction(
                  tx -> {
                    tx.update(ADD, 1, 1);
                    ending.run();
                    return 0;
                  }));
      assertCalls(FIRST_UPDATE, ROLLBACK);
    }
  }

  @Test
  void functionWhoseReplayNeverMatchesGivesUp() {
    AtomicInteger tries = new AtomicInteger();
    Function<Operations, Long> work =
        tx -> {
          tries.incrementAndGet();
          read(tx.query("SELECT CURRENT_TIMESTAMP()"));
          tx.execute("SAVEPOINT s");
          tx.update(ADD, 1, 1);
          tx.execute("ROLLBACK TO s");
          return tx.update(ADD, 1, 2);
        };
    assertThat(fails(ErrorCode.ABORTED, () -> c.transaction(work)))
        .isInstanceOf(ResultChangedException.class);
    assertThat(tries).hasValue(10);
    assertThat(db.calls(COMMIT)).isEmpty();
  }
}
