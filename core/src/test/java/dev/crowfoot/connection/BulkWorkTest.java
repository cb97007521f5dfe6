package dev.crowfoot.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.spanner.v1.BeginTransactionRequest;
import com.google.spanner.v1.ExecuteBatchDmlRequest;
import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.PartitionQueryRequest;
import com.google.spanner.v1.PartitionResponse;
import dev.crowfoot.BatchException;
import dev.crowfoot.CommitUnknownException;
import dev.crowfoot.Database;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.GroupResult;
import dev.crowfoot.Key;
import dev.crowfoot.KeySet;
import dev.crowfoot.Read;
import dev.crowfoot.RetryEvent;
import dev.crowfoot.Rows;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Statement;
import dev.crowfoot.testkit.Backend;
import dev.crowfoot.testkit.Call;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.SpannerTest;
import dev.crowfoot.testkit.SqlDialect;
import dev.crowfoot.testkit.StatusCode;
import dev.crowfoot.testkit.TestDatabase;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Batches, mutations, Partitioned DML and partitioned queries. */
class BulkWorkTest extends BankFixture {
  private static final String ALL = "SELECT id, balance FROM account";

  @SpannerTest(
      on = {Backend.BARE, Backend.STRICT},
      dialects = {SqlDialect.GOOGLE_SQL, SqlDialect.POSTGRESQL})
  void batchesMutationsAndPartitions(TestDatabase target) {
    open(target, "");
    assertThat(c.batch(List.of(Statement.of(ADD, 1, 1), Statement.of(ADD, 1, 9))))
        .containsExactly(1, 0);
    assertCalls(FIRST_BATCH, COMMIT);

    c.write(List.of(account(4, 4)));
    assertCalls(BEGIN, COMMIT);
    c.write(List.of(account(5, 5)), Settings.AT_LEAST_ONCE.to(true));
    assertCalls("Commit(single-use)");

    assertThat(read(c.read(Read.of("account", KeySet.of(Key.of(4), Key.of(5)), "balance"))))
        .containsExactly("4", "5");
    assertCalls("StreamingRead(single-use)");

    Statement bulk = Statement.of("UPDATE account SET balance = 7 WHERE id > 3");
    assertThat(
            c.update(
                bulk.with(
                    Settings.AUTOCOMMIT_DML_MODE.to(
                        Settings.AutocommitDmlMode.PARTITIONED_NON_ATOMIC))))
        .isEqualTo(2);
    assertCalls("BeginTransaction(partitioned)", QUERY);

    assertThat(read(c.query("RUN PARTITIONED QUERY " + ALL)))
        .containsExactlyInAnyOrder("1,101", "2,100", "3,100", "4,7", "5,7");
  }

  @Test
  void failedBatchGivesTheCountsBeforeTheFailure() {
    open();
    List<Statement> batch =
        List.of(Statement.of(ADD, 1, 1), Statement.of(BAD_UPDATE), Statement.of(ADD, 1, 2));
    assertThat(((BatchException) fails(ErrorCode.INVALID_ARGUMENT, () -> c.batch(batch))).counts())
        .containsExactly(1);
    assertCalls(FIRST_BATCH, ROLLBACK);

    c.begin();
    fails(ErrorCode.INVALID_ARGUMENT, () -> c.batch(batch.subList(1, 3)));
    fails(ErrorCode.INVALID_ARGUMENT, () -> c.batch(batch));
    c.commit();
    assertCalls(FIRST_BATCH, BEGIN, BATCH, BATCH, COMMIT);
    assertThat(stored()).containsExactly("1,101", "2,100", "3,100");

    fails(
        ErrorCode.INVALID_ARGUMENT,
        () -> c.batch(List.of(batch.get(0), Statement.of("DROP TABLE account"))));
    fails(ErrorCode.INVALID_ARGUMENT, () -> c.batch(List.of(Statement.of(SELECT))));
    assertThat(c.batch(List.of())).isEmpty();
    assertCalls();
  }

  @Test
  void batchByStatements() {
    open();
    c.execute("SET STATEMENT_TAG = 'nightly'");
    c.execute("START BATCH DML");
    assertThat(c.update(ADD, 1, 1)).isEqualTo(-1);
    c.update(ADD, 1, 9);
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.query(SELECT));
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.execute("DROP TABLE account"));
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.execute("START BATCH DDL"));
    try (Rows counts = c.query("RUN BATCH")) {
      assertThat(counts.next()).isTrue();
      assertThat(counts.get("UPDATE_COUNTS")).isEqualTo(List.of(1L, 0L));
    }
    assertThat(db.requests(ExecuteBatchDmlRequest.class).get(0).getRequestOptions().getRequestTag())
        .isEqualTo("nightly");
    assertCalls(FIRST_BATCH, COMMIT);

    c.execute("START BATCH DML");
    c.update(ADD, 1, 2);
    c.execute("ABORT BATCH");
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.execute("RUN BATCH"));
    assertCalls();
  }

  @Test
  void ddlBatchSaysHowManyTookEffect() {
    open();
    db.on("UpdateDatabaseDdl").inject(Fault.ddlFailsAt(1));
    c.execute("START BATCH DDL");
    c.execute("CREATE TABLE t1 (id INT64) PRIMARY KEY (id); -- first");
    c.execute("CREATE TABLE t2 (id INT64) PRIMARY KEY (id)");
    assertThat(((BatchException) catchThrowable(() -> c.execute("RUN BATCH"))).counts()).hasSize(1);
    assertThat(read(c.query("SELECT * FROM t1"))).isEmpty();
    assertThat(catchThrowable(() -> c.execute("DROP TABLE t2")))
        .isExactlyInstanceOf(SpannerException.class);
  }

  @Test
  void ddlAndTransactions() {
    open(";autocommit=false");
    c.execute("CREATE TABLE t1 (id INT64) PRIMARY KEY (id)");
    c.update(ADD, 1, 1);
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.execute("DROP TABLE t1"));
    c.rollback();
    c.set(Settings.DDL_IN_TRANSACTION_MODE, Settings.DdlInTransactionMode.FAIL);
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.execute("DROP TABLE t1"));
    c.set(Settings.DDL_IN_TRANSACTION_MODE, Settings.DdlInTransactionMode.AUTO_COMMIT_TRANSACTION);
    c.update(ADD, 1, 2);
    c.execute("DROP TABLE t1");
    assertThat(stored()).containsExactly("1,100", "2,101", "3,100");
    c.set(Settings.READ_ONLY, true);
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.execute("DROP TABLE account"));
  }

  @Test
  void automaticBatchIsSentBeforeAQueryOrACommit() {
    open(";autocommit=false;auto_batch_dml=true");
    assertThat(c.update(ADD, 1, 1)).isEqualTo(1);
    c.update(ADD, 1, 2);
    assertCalls();
    assertThat(read(c.query(SELECT))).containsExactly("1,101", "2,101", "3,100");
    c.update(ADD, 1, 3);
    c.commit();
    c.update(ADD, 1, 3);
    c.rollback();
    assertCalls(FIRST_BATCH, QUERY, BATCH, COMMIT);
  }

  @Test
  void automaticBatchWithAWrongGuessOrAnErrorCannotCommit() {
    open(";autocommit=false;auto_batch_dml=true");
    c.update(ADD, 1, 1);
    c.update(ADD, 1, 9);
    assertThat(fails(ErrorCode.ABORTED, c::commit)).hasMessageContaining("changed 0 rows");
    c.update(ADD, 1, 1);
    c.update(BAD_UPDATE);
    fails(ErrorCode.INVALID_ARGUMENT, () -> c.query(SELECT));
    fails(ErrorCode.INVALID_ARGUMENT, c::commit);
    assertThat(stored()).isEqualTo(UNTOUCHED);

    c.set(Settings.AUTO_BATCH_DML_UPDATE_COUNT_VERIFICATION, false);
    c.update(ADD, 1, 9);
    assertThat(c.commit().timestamp()).isPresent();
  }

  @Test
  void mutationsAloneBeginWithAKeyAndSurviveAborts() {
    open();
    db.on(BEGIN).abort();
    c.begin(Settings.RETURN_COMMIT_STATS.to(true));
    c.write(List.of(account(4, 4)));
    assertCalls();
    assertThat(c.commit().mutationCount()).hasValue(2);
    assertThat(db.requests(BeginTransactionRequest.class))
        .hasSize(2)
        .allMatch(BeginTransactionRequest::hasMutationKey);
  }

  @Test
  void batchWriteReportsOnEveryGroup() {
    open();
    List<GroupResult> results =
        c.batchWrite(List.of(List.of(account(4, 4)), List.of(account(5, 5), account(1, 1))));
    assertThat(results.get(0).commitTimestamp()).isPresent();
    assertThat(results.get(1).error().orElseThrow().code()).isEqualTo(ErrorCode.ALREADY_EXISTS);
    assertThat(stored()).containsExactly("1,100", "2,100", "3,100", "4,4");
    assertCalls("BatchWrite");

    db.on("BatchWrite").inject(Fault.cutAt(1));
    results = c.batchWrite(List.of(List.of(account(6, 6)), List.of(account(7, 7))));
    assertThat(results)
        .filteredOn(result -> result.error().isPresent())
        .singleElement()
        .matches(result -> result.error().get() instanceof CommitUnknownException);
    assertCalls("BatchWrite");
  }

  @Test
  void partitionedDmlBeginsAnewAfterAnAbortOrABreak() {
    open(";autocommit_dml_mode=PARTITIONED_NON_ATOMIC");
    db.on(QUERY).abort();
    db.on(QUERY).fail(StatusCode.UNAVAILABLE);
    assertThat(c.update("DELETE FROM account WHERE id > 1")).isEqualTo(2);
    String begin = "BeginTransaction(partitioned)";
    assertCalls(begin, QUERY, begin, QUERY, begin, QUERY);
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.batch(List.of(Statement.of(ADD, 1, 1))));
  }

  @Test
  void fallsBackToPartitionedDmlOnlyPastTheMutationLimit() {
    open(";autocommit_dml_mode=TRANSACTIONAL_WITH_FALLBACK_TO_PARTITIONED_NON_ATOMIC");
    List<RetryEvent.Kind> events = new CopyOnWriteArrayList<>();
    c.onRetry(event -> events.add(event.kind()));
    fails(ErrorCode.INVALID_ARGUMENT, () -> c.update(BAD_UPDATE));
    db.on(COMMIT).fail(StatusCode.INVALID_ARGUMENT, "The transaction contains too many mutations.");
    assertThat(a.update("DELETE FROM account WHERE id > 1").join()).isEqualTo(2);
    assertCalls(
        FIRST_UPDATE, FIRST_UPDATE, COMMIT, ROLLBACK, "BeginTransaction(partitioned)", QUERY);
    assertThat(events)
        .containsExactly(RetryEvent.Kind.FALLBACK_STARTED, RetryEvent.Kind.FALLBACK_SUCCEEDED);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void tokensRunOnAnotherDatabaseObjectAtTheirSnapshot(boolean multiplexed) {
    open(spanner.strict().multiplexed(multiplexed), ";maxPartitions=4");
    List<String> tokens = c.partition(Statement.of(ALL + " WHERE id > ?", 1));
    assertThat(
            db.requests(PartitionQueryRequest.class)
                .get(0)
                .getPartitionOptions()
                .getMaxPartitions())
        .isEqualTo(4);
    c.update(ADD, 1, 2);
    db.clearCalls();
    List<String> rows = new ArrayList<>();
    try (Database other = Database.open(db.url() + ";dataBoostEnabled=true")) {
      tokens.forEach(token -> rows.addAll(read(other.connect().query("RUN PARTITION ?", token))));
    }
    assertThat(rows).containsExactlyInAnyOrder("2,100", "3,100");
    assertThat(db.requests(ExecuteSqlRequest.class))
        .hasSameSizeAs(tokens)
        .allMatch(ExecuteSqlRequest::getDataBoostEnabled);
  }

  @Test
  void badTokensAndPlacesAreRefused() {
    open();
    String token = read(c.query("PARTITION " + ALL)).get(0);
    fails(
        ErrorCode.INVALID_ARGUMENT,
        () -> c.query("RUN PARTITION ?", token.substring(0, token.length() / 2)));
    fails(ErrorCode.INVALID_ARGUMENT, () -> c.query("RUN PARTITION 'rO0ABXNy'"));
    try (Database other = Database.open(spanner.scripted().url())) {
      assertThat(
              fails(
                  ErrorCode.INVALID_ARGUMENT,
                  () -> other.connect().query("RUN PARTITION ?", token)))
          .hasMessageContaining("another database");
    }
    c.begin();
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.partition(Statement.of(ALL)));
  }

  @Test
  void autoPartitionModeWorksInAReadOnlyTransaction() {
    open(";autoPartitionMode=true;maxPartitionedParallelism=3");
    c.begin(Settings.READ_ONLY.to(true));
    assertThat(read(c.query(ALL))).containsExactlyInAnyOrderElementsOf(UNTOUCHED);
    db.update("DELETE FROM account WHERE TRUE");
    assertThat(read(c.query(ALL))).containsExactlyInAnyOrderElementsOf(UNTOUCHED);
    assertThat(db.calls("PartitionQuery"))
        .extracting(Call::shape)
        .containsExactly("PartitionQuery(begin read-only)", "PartitionQuery");
  }

  @Test
  void closingAMergedResultCancelsPartsThatHaveNotAnswered() {
    open(";autoPartitionMode=true;maxPartitionedParallelism=3");
    Gate gate = db.on(QUERY).skip(1).hold();
    Rows rows = c.query(ALL);
    Call silent = gate.await();
    rows.close();
    assertThat(silent.awaitEnd()).isEqualTo(StatusCode.CANCELLED);
  }

  @Test
  void queryWithNoPartitionsHasNoRows() {
    open();
    db.on("PartitionQuery")
        .times(2)
        .inject(
            Fault.rewrite(
                PartitionResponse.class, reply -> reply.toBuilder().clearPartitions().build()));
    assertThat(c.partition(Statement.of(ALL))).isEmpty();
    assertThat(read(c.query("RUN PARTITIONED QUERY " + ALL))).isEmpty();
    assertCalls("PartitionQuery(begin read-only)", "PartitionQuery(begin read-only)");
  }

  @Test
  void transactionTimeoutEndsWithItsTransaction() {
    open(";autocommit_dml_mode=TRANSACTIONAL_WITH_FALLBACK_TO_PARTITIONED_NON_ATOMIC");
    Duration timeout = Duration.ofSeconds(90);
    c.set(Settings.TRANSACTION_TIMEOUT, timeout);
    c.set(Settings.DDL_IN_TRANSACTION_MODE, Settings.DdlInTransactionMode.AUTO_COMMIT_TRANSACTION);
    c.begin();
    c.update(ADD, 1, 1);
    c.execute("CREATE TABLE t1 (id INT64) PRIMARY KEY (id)");
    assertThat(db.await("UpdateDatabaseDdl").timeout().orElseThrow()).isGreaterThan(timeout);

    db.on(COMMIT).fail(StatusCode.INVALID_ARGUMENT, "The transaction contains too many mutations.");
    c.update("DELETE FROM account WHERE id > 1");
    assertThat(db.await(QUERY).timeout().orElseThrow()).isGreaterThan(timeout);
  }
}
