package dev.crowfoot.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.spanner.v1.CommitRequest;
import com.google.spanner.v1.ExecuteSqlRequest;
import dev.crowfoot.Column;
import dev.crowfoot.CommitResult;
import dev.crowfoot.ConnectionState.Status;
import dev.crowfoot.Description;
import dev.crowfoot.Dialect;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Result;
import dev.crowfoot.ResultChangedException;
import dev.crowfoot.Rows;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Statement;
import dev.crowfoot.Type;
import dev.crowfoot.testkit.Backend;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.SpannerTest;
import dev.crowfoot.testkit.SqlDialect;
import dev.crowfoot.testkit.StatusCode;
import dev.crowfoot.testkit.TestDatabase;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The exact calls of each kind of transaction, in both dialects, with and without strictness. */
class TransactionShapesTest extends BankFixture {
  @SpannerTest(
      on = {Backend.BARE, Backend.STRICT},
      dialects = {SqlDialect.GOOGLE_SQL, SqlDialect.POSTGRESQL})
  void autocommit(TestDatabase target) {
    open(target, "");
    assertThat(read(c.query(SELECT))).isEqualTo(UNTOUCHED);
    assertCalls(SINGLE_QUERY);
    assertThat(c.state().readTimestamp()).isPresent();
    assertThat(database.dialect() == Dialect.POSTGRESQL)
        .isEqualTo(db.dialect() == SqlDialect.POSTGRESQL);

    assertThat(c.update(ADD, 5, 1)).isEqualTo(1);
    assertCalls(FIRST_UPDATE, COMMIT);
    assertThat(c.state().lastCommit().timestamp()).isPresent();

    fails(ErrorCode.INVALID_ARGUMENT, () -> c.update("DELETE FROM account WHERE ghost = 1"));
    assertCalls(FIRST_UPDATE);

    String returning =
        db.dialect() == SqlDialect.POSTGRESQL ? " RETURNING balance" : " THEN RETURN balance";
    Result<Rows> result = c.execute(ADD + returning, 5, 1);
    assertCalls(FIRST_QUERY, COMMIT);
    assertThat(result.updateCount()).hasValue(1);
    assertThat(result.commit().timestamp()).isPresent();
    assertThat(read(result.rows().orElseThrow())).containsExactly("110");
    assertThat(stored()).containsExactly("1,110", "2,100", "3,100");
  }

  @SpannerTest(
      on = {Backend.BARE, Backend.STRICT},
      dialects = {SqlDialect.GOOGLE_SQL, SqlDialect.POSTGRESQL})
  void explicitTransactions(TestDatabase target) {
    open(target, "");
    c.execute("BEGIN");
    assertThat(c.state().status()).isEqualTo(Status.PENDING);
    assertThat(c.execute("COMMIT").commit()).isEqualTo(CommitResult.NONE);
    assertCalls();

    c.begin();
    assertThat(read(c.query(SELECT))).isEqualTo(UNTOUCHED);
    c.update(ADD, -10, 1);
    c.update(ADD, 10, 2);
    assertThat(c.state().status()).isEqualTo(Status.READ_WRITE);
    assertThat(c.commit().timestamp()).isPresent();
    assertCalls(FIRST_QUERY, UPDATE, UPDATE, COMMIT);

    c.begin();
    c.commit();
    assertThat(c.state().lastCommit()).isEqualTo(CommitResult.NONE);

    c.begin();
    c.update(ADD, 1, 3);
    c.rollback();
    assertCalls(FIRST_UPDATE, ROLLBACK);

    c.execute("BEGIN");
    c.execute("SET TRANSACTION READ ONLY");
    List<String> before = read(c.query(SELECT));
    db.update("UPDATE account SET balance = 0 WHERE id = 3");
    assertThat(read(c.query(SELECT))).isEqualTo(before).containsExactly("1,90", "2,110", "3,100");
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.update(ADD, 1, 1));
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.execute("SET TRANSACTION READ WRITE"));
    assertThat(c.commit().timestamp()).isEmpty();
    assertCalls("ExecuteStreamingSql(begin read-only)", QUERY);
  }

  @SpannerTest(
      on = {Backend.BARE, Backend.STRICT},
      dialects = {SqlDialect.GOOGLE_SQL, SqlDialect.POSTGRESQL})
  void failedFirstStatementEndsAsIfItHadNotBeenFirst(TestDatabase target) {
    open(target, ";autocommit=false");
    catchThrowable(() -> c.update(BAD_UPDATE));
    c.update(INSERT, 20);
    c.commit();
    assertCalls(FIRST_UPDATE, BEGIN, UPDATE, UPDATE, COMMIT);

    fails(ErrorCode.ALREADY_EXISTS, () -> c.update(INSERT, 1));
    fails(ErrorCode.ALREADY_EXISTS, () -> c.update(INSERT, 21));
    fails(ErrorCode.ALREADY_EXISTS, c::commit);
    assertThat(stored()).containsExactly("1,100", "2,100", "3,100", "20,0");
  }

  @Test
  void failedFirstStatementIsNotRepeatedForARollback() {
    open(";autocommit=false");
    fails(ErrorCode.INVALID_ARGUMENT, () -> c.query(BAD_QUERY));
    c.rollback();
    assertCalls(FIRST_QUERY);
  }

  @Test
  void failedFirstStatementIsRepeatedForACommitEvenWithReplayOff() {
    open(";autocommit=false;retryAbortsInternally=false");
    fails(ErrorCode.INVALID_ARGUMENT, () -> c.query(BAD_QUERY));
    c.write(List.of(account(4, 4)));
    c.commit();
    // The last query earns the precommit token that no statement brought.
    assertCalls(FIRST_QUERY, BEGIN, QUERY, UPDATE, COMMIT);
    assertThat(stored()).contains("4,4");
  }

  @Test
  void failedFirstStatementThatWouldNowSucceedFailsTheTransaction() {
    open(";autocommit=false");
    fails(ErrorCode.ALREADY_EXISTS, () -> c.update(INSERT, 1));
    db.update("DELETE FROM account WHERE id = 1");
    assertThat(fails(ErrorCode.ABORTED, () -> c.update(ADD, 1, 2)))
        .isInstanceOf(ResultChangedException.class);
    fails(ErrorCode.ABORTED, c::commit);
    assertCalls(FIRST_UPDATE, BEGIN, UPDATE, ROLLBACK);
    assertThat(stored()).containsExactly("2,100", "3,100");
  }

  @Test
  void failedBeginCarriesTheFirstStatementsError() {
    open(";autocommit=false");
    SpannerException first = fails(ErrorCode.INVALID_ARGUMENT, () -> c.query(BAD_QUERY));
    db.on(BEGIN).fail(StatusCode.PERMISSION_DENIED);
    assertThat(fails(ErrorCode.PERMISSION_DENIED, () -> c.update(ADD, 1, 2)))
        .hasSuppressedException(first);
    assertThat(c.state().status()).isEqualTo(Status.ROLLBACK_ONLY);
  }

  @Test
  void unavailableOnTheFirstQueryBeginsAgain() {
    open(";autocommit=false");
    db.on(FIRST_QUERY).fail(StatusCode.UNAVAILABLE);
    assertThat(read(c.query(SELECT))).isEqualTo(UNTOUCHED);
    c.commit();
    assertCalls(FIRST_QUERY, FIRST_QUERY, COMMIT);
  }

  @ParameterizedTest
  @ValueSource(strings = {SELECT, "DELETE FROM account WHERE id = 1"})
  void replyWithoutATransactionIdIsAnError(String sql) {
    open(";autocommit=false");
    db.on(FIRST_QUERY + "|" + FIRST_UPDATE).inject(Fault.omitTransactionId());
    assertThat(fails(ErrorCode.INTERNAL, () -> c.execute(sql)))
        .hasMessageContaining("no transaction id");
    fails(ErrorCode.INTERNAL, () -> c.update(ADD, 1, 2));
    assertThat(db.calls()).hasSize(1);
  }

  @Test
  void abortedAutocommitWriteRunsAgainAndNamesItsPredecessor() {
    open(";retryAbortsInternally=false");
    db.on(COMMIT).abort();
    assertThat(c.update(ADD, 5, 1)).isEqualTo(1);
    List<ExecuteSqlRequest> updates = db.requests(ExecuteSqlRequest.class);
    assertThat(updates).allMatch(ExecuteSqlRequest::getLastStatement);
    assertThat(
            updates
                .get(1)
                .getTransaction()
                .getBegin()
                .getReadWrite()
                .getMultiplexedSessionPreviousTransactionId())
        .isEqualTo(db.requests(CommitRequest.class).get(0).getTransactionId());
    assertCalls(FIRST_UPDATE, COMMIT, FIRST_UPDATE, COMMIT);

    db.on(FIRST_UPDATE).abort();
    c.update(ADD, 5, 1);
    assertCalls(FIRST_UPDATE, BEGIN, UPDATE, COMMIT);
    assertThat(stored()).contains("1,110");
  }

  @Test
  void explicitBeginIsAnOption() {
    open(";begin_transaction_option=EXPLICIT_BEGIN;autocommit=false");
    c.update(ADD, 1, 1);
    c.commit();
    c.begin(Settings.READ_ONLY.to(true));
    read(c.query(SELECT));
    assertCalls(BEGIN, UPDATE, COMMIT, "BeginTransaction(read-only)", QUERY);
  }

  @Test
  void systemSchemaAndDelayedReadsRunOutsideTheTransaction() {
    open(";autocommit=false;delayTransactionStartUntilFirstWrite=true");
    read(c.query(SELECT));
    c.update(ADD, 1, 1);
    assertThat(read(c.query(SELECT))).contains("1,101");
    assertThat(
            read(
                c.query(
                    "SELECT table_name FROM information_schema.tables WHERE table_schema = ''")))
        .containsExactly("account");
    c.commit();
    assertCalls(SINGLE_QUERY, FIRST_UPDATE, QUERY, SINGLE_QUERY, COMMIT);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void expiredSessionsAreReplacedInEveryKindOfWork(boolean multiplexed) {
    open(spanner.strict().multiplexed(multiplexed), "");
    c.begin(Settings.READ_ONLY.to(true));
    read(c.query(SELECT));
    db.expireSessions();
    db.update("UPDATE account SET balance = 0 WHERE id = 3");
    assertThat(read(c.query(SELECT))).isEqualTo(UNTOUCHED);
    c.commit();

    db.expireSessions();
    assertThat(read(c.query(SELECT))).contains("3,0");

    c.begin();
    c.update(ADD, 1, 1);
    db.expireSessions();
    c.commit();

    db.expireSessions();
    c.begin(Settings.RETRY_ABORTS_INTERNALLY.to(false));
    c.update(ADD, 1, 2);
    c.commit();
    assertThat(stored()).containsExactly("1,101", "2,101", "3,0");
  }

  @Test
  void wrongKindOfStatementIsRefusedBeforeItRuns() {
    open();
    fails(ErrorCode.INVALID_ARGUMENT, () -> c.query(ADD, 1, 1));
    fails(ErrorCode.INVALID_ARGUMENT, () -> c.update(SELECT));
    fails(ErrorCode.FAILED_PRECONDITION, c::commit);
    fails(ErrorCode.FAILED_PRECONDITION, c::rollback);
    c.begin();
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.begin());
    assertCalls();
  }

  @Test
  void describeRunsNothingAndStartsNoTransaction() {
    open(";autocommit=false");
    Description delete = c.describe(Statement.of("DELETE FROM account WHERE id > ?"));
    assertThat(delete.parameters()).containsExactly(new Column("p1", Type.INT64));
    assertThat(c.describe(Statement.of(SELECT)).columns())
        .extracting(Column::name)
        .containsExactly("id", "balance");
    assertThat(c.state().status()).isEqualTo(Status.IDLE);
    assertCalls(FIRST_QUERY, ROLLBACK, SINGLE_QUERY);

    c.update(ADD, 1, 1);
    c.describe(Statement.of("DELETE FROM account WHERE id > ?"));
    c.commit();
    assertCalls(FIRST_UPDATE, QUERY, COMMIT);
    assertThat(stored()).containsExactly("1,101", "2,100", "3,100");
  }
}
