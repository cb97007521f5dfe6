package dev.crowfoot.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.google.spanner.v1.BatchWriteRequest;
import com.google.spanner.v1.BeginTransactionRequest;
import com.google.spanner.v1.CommitRequest;
import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.ReadRequest;
import com.google.spanner.v1.RequestOptions;
import com.google.spanner.v1.TransactionOptions;
import com.google.spanner.v1.TransactionOptions.ReadOnly;
import com.google.spanner.v1.TransactionOptions.ReadWrite.ReadLockMode;
import dev.crowfoot.Column;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.IsolationLevel;
import dev.crowfoot.KeySet;
import dev.crowfoot.Option;
import dev.crowfoot.Priority;
import dev.crowfoot.Read;
import dev.crowfoot.Rows;
import dev.crowfoot.Setting;
import dev.crowfoot.Settings;
import dev.crowfoot.Staleness;
import dev.crowfoot.Statement;
import dev.crowfoot.internal.settings.SettingInfo;
import dev.crowfoot.internal.settings.When;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Backend;
import dev.crowfoot.testkit.SpannerTest;
import dev.crowfoot.testkit.SqlDialect;
import dev.crowfoot.testkit.TestDatabase;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** When settings may change, how long they last, and which request fields they reach. */
class SettingsInUseTest extends BankFixture {
  private static final String REPLICAS =
      "{\"includeReplicas\":{\"replicaSelections\":[{\"location\":\"us-east1\"}]}}";

  private void openScripted(SqlDialect dialect, String properties) {
    open(
        spanner.open(Backend.SCRIPTED, dialect).answer("account", Answer.rows("id INT64").row(1)),
        properties);
  }

  @Test
  void queryOptionsReachTheRequest() {
    openScripted(
        SqlDialect.GOOGLE_SQL,
        ";optimizerVersion=3;optimizerStatisticsPackage=pack;rpcPriority=LOW;directed_read="
            + REPLICAS);
    c.execute("SET STATEMENT_TAG = 'once'");
    read(c.query(SELECT));
    read(c.query("@{STATEMENT_TAG='hinted', RPC_PRIORITY=PRIORITY_HIGH} " + SELECT));
    read(
        c.read(
            Read.of("account", KeySet.all(), "id")
                .with(Settings.RPC_PRIORITY.to(Priority.MEDIUM))));
    c.update(ADD, 1, 1);

    List<ExecuteSqlRequest> requests = db.requests(ExecuteSqlRequest.class);
    assertThat(requests)
        .extracting(
            request -> request.getRequestOptions().getRequestTag(),
            request -> request.getRequestOptions().getPriority().name(),
            ExecuteSqlRequest::hasDirectedReadOptions)
        .containsExactly(
            tuple("once", "PRIORITY_LOW", true),
            tuple("hinted", "PRIORITY_HIGH", true),
            tuple("", "PRIORITY_LOW", false));
    assertThat(requests.get(0).getQueryOptions().getOptimizerVersion()).isEqualTo("3");
    assertThat(requests.get(0).getQueryOptions().getOptimizerStatisticsPackage()).isEqualTo("pack");
    assertThat(
            requests
                .get(0)
                .getDirectedReadOptions()
                .getIncludeReplicas()
                .getReplicaSelections(0)
                .getLocation())
        .isEqualTo("us-east1");
    assertThat(requests.get(1).getSql()).doesNotContain("STATEMENT_TAG");
    ReadRequest read = db.requests(ReadRequest.class).get(0);
    assertThat(read.getRequestOptions().getPriority())
        .isEqualTo(RequestOptions.Priority.PRIORITY_MEDIUM);
    assertThat(read.hasDirectedReadOptions()).isTrue();
  }

  @Test
  void transactionOptionsReachTheRequestsAndEndWithTheTransaction() {
    openScripted(SqlDialect.GOOGLE_SQL, "");
    c.begin(
        Settings.ISOLATION_LEVEL.to(IsolationLevel.REPEATABLE_READ),
        Settings.MAX_COMMIT_DELAY.to(Optional.of(Duration.ofMillis(20))));
    c.execute("SET LOCAL read_lock_mode = 'OPTIMISTIC'");
    c.execute("SET LOCAL commit_priority = 'LOW'");
    c.execute("SET LOCAL return_commit_stats = true");
    c.execute("SET TRANSACTION_TAG = 'pay'");
    c.execute("SET EXCLUDE_TXN_FROM_CHANGE_STREAMS = true");
    c.update(ADD, 1, 1);
    c.commit();
    c.update(ADD, 1, 1);

    List<ExecuteSqlRequest> updates = db.requests(ExecuteSqlRequest.class);
    TransactionOptions options = updates.get(0).getTransaction().getBegin();
    assertThat(options.getIsolationLevel())
        .isEqualTo(TransactionOptions.IsolationLevel.REPEATABLE_READ);
    assertThat(options.getReadWrite().getReadLockMode()).isEqualTo(ReadLockMode.OPTIMISTIC);
    assertThat(options.getExcludeTxnFromChangeStreams()).isTrue();
    assertThat(updates.get(0).getRequestOptions().getTransactionTag()).isEqualTo("pay");
    List<CommitRequest> commits = db.requests(CommitRequest.class);
    assertThat(commits.get(0).getMaxCommitDelay().getNanos()).isEqualTo(20_000_000);
    assertThat(commits.get(0).getReturnCommitStats()).isTrue();
    assertThat(commits.get(0).getRequestOptions())
        .isEqualTo(
            RequestOptions.newBuilder()
                .setPriority(RequestOptions.Priority.PRIORITY_LOW)
                .setTransactionTag("pay")
                .build());

    assertThat(updates.get(1).getTransaction().getBegin())
        .isEqualTo(
            TransactionOptions.newBuilder()
                .setReadWrite(TransactionOptions.ReadWrite.getDefaultInstance())
                .build());
    assertThat(
            List.of(
                commits.get(1).hasMaxCommitDelay(),
                commits.get(1).getReturnCommitStats(),
                commits.get(1).hasRequestOptions()))
        .containsOnly(false);
  }

  @Test
  void batchWriteAndPartitionedDmlCarryTheirOptions() {
    openScripted(SqlDialect.GOOGLE_SQL, ";autocommit_dml_mode=PARTITIONED_NON_ATOMIC");
    Option<?>[] options = {
      Settings.TRANSACTION_TAG.to("load"), Settings.EXCLUDE_TXN_FROM_CHANGE_STREAMS.to(true)
    };
    c.batchWrite(List.of(List.of(account(4, 4))), options);
    c.update(Statement.of(ADD, 1, 1).with(options));
    BatchWriteRequest write = db.requests(BatchWriteRequest.class).get(0);
    assertThat(write.getExcludeTxnFromChangeStreams()).isTrue();
    assertThat(write.getRequestOptions().getTransactionTag()).isEqualTo("load");
    assertThat(
            db.requests(BeginTransactionRequest.class)
                .get(0)
                .getOptions()
                .getExcludeTxnFromChangeStreams())
        .isTrue();
  }

  @Test
  void everyStalenessReachesItsBound() {
    openScripted(SqlDialect.GOOGLE_SQL, "");
    for (String bound :
        List.of(
            "STRONG",
            "EXACT_STALENESS 10s",
            "MAX_STALENESS 5s",
            "READ_TIMESTAMP 2026-01-01T00:00:00Z",
            "MIN_READ_TIMESTAMP 2026-01-01T00:00:01Z")) {
      c.execute("SET READ_ONLY_STALENESS = '" + bound + "'");
      read(c.query(SELECT));
    }
    List<ReadOnly> bounds =
        db.requests(ExecuteSqlRequest.class).stream()
            .map(request -> request.getTransaction().getSingleUse().getReadOnly())
            .toList();
    assertThat(bounds.get(0).getStrong()).isTrue();
    assertThat(bounds.get(1).getExactStaleness().getSeconds()).isEqualTo(10);
    assertThat(bounds.get(2).getMaxStaleness().getSeconds()).isEqualTo(5);
    assertThat(bounds.get(3).getReadTimestamp().getSeconds()).isEqualTo(1_767_225_600);
    assertThat(bounds.get(4).getMinReadTimestamp().getSeconds()).isEqualTo(1_767_225_601);

    c.set(Settings.AUTOCOMMIT, false);
    assertThat(c.get(Settings.READ_ONLY_STALENESS)).isEqualTo(Staleness.STRONG);
    fails(
        ErrorCode.FAILED_PRECONDITION,
        () -> c.set(Settings.READ_ONLY_STALENESS, Staleness.max(Duration.ofSeconds(1))));
  }

  @Test
  void stringsCanBeSentUntyped() {
    openScripted(SqlDialect.GOOGLE_SQL, "");
    c.update(ADD, "1", 1);
    c.set(Settings.SEND_TYPED_STRINGS, false);
    c.update(ADD, "1", 1);
    assertThat(db.requests(ExecuteSqlRequest.class))
        .extracting(request -> request.containsParamTypes("p1"))
        .containsExactly(true, false);
  }

  @Test
  void changesAtTheWrongTimeAreRefused() {
    openScripted(SqlDialect.GOOGLE_SQL, "");
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.set(Settings.MAX_SESSIONS, 5));
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.execute("SET LOCAL rpc_priority = 'LOW'"));
    c.begin();
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.set(Settings.AUTOCOMMIT, false));
    c.set(Settings.AUTOCOMMIT, true);
    c.update(ADD, 1, 1);
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.set(Settings.TRANSACTION_TAG, "late"));
    fails(
        ErrorCode.FAILED_PRECONDITION,
        () -> c.query(Statement.of(SELECT).with(Settings.READ_ONLY.to(true))));
    c.set(Settings.RPC_PRIORITY, Priority.LOW);
    c.rollback();
    assertThat(c.get(Settings.RPC_PRIORITY)).isEqualTo(Priority.LOW);

    c.set(Settings.READ_ONLY, true);
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.begin(Settings.READ_ONLY.to(false)));
    fails(
        ErrorCode.FAILED_PRECONDITION,
        () -> c.update(Statement.of(ADD, 1, 1).with(Settings.READ_ONLY.to(false))));
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.write(List.of(account(4, 4))));
  }

  @Test
  void transactionalStateIsUndoneByARollback() {
    openScripted(SqlDialect.POSTGRESQL, ";connection_state_type=TRANSACTIONAL");
    c.execute("begin");
    c.execute("set spanner.rpc_priority to 'LOW'");
    c.execute("rollback");
    assertThat(c.get(Settings.RPC_PRIORITY)).isEqualTo(Priority.UNSPECIFIED);
    c.execute("begin; -- again");
    c.execute("set spanner.rpc_priority to 'LOW';");
    c.execute("end");
    assertThat(c.get(Settings.RPC_PRIORITY)).isEqualTo(Priority.LOW);
  }

  @ParameterizedTest
  @EnumSource
  void everySettingCanBeShownSetAndReset(SqlDialect dialect) {
    openScripted(dialect, "");
    for (Setting<?> setting : Settings.all()) {
      List<String> shown = read(c.query("SHOW VARIABLE " + setting.name()));
      assertThat(shown).hasSize(1);
      if (SettingInfo.when(setting) != When.STARTUP) {
        for (String choice : SettingInfo.choices(setting)) {
          c.execute("SET " + setting.name() + " = '" + choice + "'");
          assertThat((Object) c.get(setting)).isEqualTo(setting.parse(choice));
        }
        c.execute("RESET " + setting.name());
        assertThat(read(c.query("SHOW VARIABLE " + setting.name()))).isEqualTo(shown);
      }
    }
    assertCalls();
  }

  @Test
  void resetGoesBackToTheUrl() {
    openScripted(SqlDialect.GOOGLE_SQL, ";rpcPriority=LOW");
    c.set(Settings.RPC_PRIORITY, Priority.HIGH);
    c.execute("RESET ALL");
    assertThat(c.get(Settings.RPC_PRIORITY)).isEqualTo(Priority.LOW);

    c.set(Settings.AUTOCOMMIT, false);
    c.update(ADD, 1, 1);
    c.execute("START BATCH DML");
    c.reset();
    assertThat(c.get(Settings.AUTOCOMMIT)).isTrue();
    assertThat(c.state()).isEqualTo(database.connect().state());
    assertCalls(FIRST_UPDATE, ROLLBACK);
  }

  @Test
  void showsTheLastCommitAndRead() {
    open(";returnCommitStats=true");
    assertThat(read(c.query("SHOW VARIABLE COMMIT_TIMESTAMP"))).containsExactly("null");
    c.write(List.of(account(4, 4)));
    Rows response = c.query("SHOW VARIABLE COMMIT_RESPONSE");
    assertThat(response.next()).isTrue();
    assertThat(c.state().lastCommit().timestamp())
        .hasValue(response.getInstant("COMMIT_TIMESTAMP"));
    assertThat(response.getLong("MUTATION_COUNT")).isEqualTo(2);
    Instant readAt = c.execute(SELECT).readTimestamp().orElseThrow();
    Rows shown = c.query("SHOW VARIABLE READ_TIMESTAMP");
    assertThat(shown.next()).isTrue();
    assertThat(shown.getInstant(0)).isEqualTo(readAt);
  }

  @SpannerTest(dialects = {SqlDialect.GOOGLE_SQL, SqlDialect.POSTGRESQL})
  void explainPlansAndOnlyAnalyzeRuns(TestDatabase target) {
    open(target, "");
    assertThat(read(c.query("EXPLAIN " + SELECT))).isNotEmpty();
    assertThat(read(c.query("EXPLAIN " + ADD, 1, 1))).isNotEmpty();
    assertThat(c.query("EXPLAIN ANALYZE " + ADD, 1, 2).columns())
        .extracting(Column::name)
        .containsExactly("QUERY PLAN", "EXECUTION STATS");
    assertThat(db.requests(ExecuteSqlRequest.class))
        .extracting(request -> request.getQueryMode().name())
        .containsExactly("PLAN", "PLAN", "PROFILE");
    assertThat(stored()).containsExactly("1,100", "2,101", "3,100");
  }
}
