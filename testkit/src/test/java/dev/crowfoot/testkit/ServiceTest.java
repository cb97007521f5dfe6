package dev.crowfoot.testkit;

import static dev.crowfoot.testkit.RawClient.BEGIN;
import static dev.crowfoot.testkit.RawClient.SINGLE_USE;
import static dev.crowfoot.testkit.RawClient.id;
import static dev.crowfoot.testkit.RawClient.in;
import static dev.crowfoot.testkit.RawClient.insert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.longrunning.CancelOperationRequest;
import com.google.longrunning.GetOperationRequest;
import com.google.longrunning.Operation;
import com.google.protobuf.ByteString;
import com.google.protobuf.Empty;
import com.google.spanner.admin.database.v1.UpdateDatabaseDdlMetadata;
import com.google.spanner.admin.database.v1.UpdateDatabaseDdlRequest;
import com.google.spanner.v1.BatchWriteRequest;
import com.google.spanner.v1.BatchWriteResponse;
import com.google.spanner.v1.CommitRequest;
import com.google.spanner.v1.CommitResponse;
import com.google.spanner.v1.ExecuteBatchDmlRequest;
import com.google.spanner.v1.ExecuteBatchDmlResponse;
import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.PartitionQueryRequest;
import com.google.spanner.v1.PartitionResponse;
import com.google.spanner.v1.ResultSet;
import com.google.spanner.v1.Transaction;
import com.google.spanner.v1.TransactionOptions;
import com.google.spanner.v1.TransactionSelector;
import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A client that keeps the rules gets what Spanner would give it, with real data behind. */
class ServiceTest {
  private static final String IDS = "SELECT id FROM pet ORDER BY id";

  private TestDatabase db;
  private RawClient client;

  @BeforeEach
  void connect(TestDatabase database) {
    db =
        database.ddl(
            database
                .dialect()
                .pick(
                    "CREATE TABLE pet (id INT64, age INT64) PRIMARY KEY (id)",
                    "CREATE TABLE pet (id bigint PRIMARY KEY, age bigint)"));
    client = new RawClient(db);
  }

  @AfterEach
  void disconnect() {
    client.close();
  }

  private static String add(int id) {
    return "INSERT INTO pet (id) VALUES (" + id + ")";
  }

  @SpannerTest(dialects = {SqlDialect.GOOGLE_SQL, SqlDialect.POSTGRESQL})
  void lostRepliesAreRepeatedAndNothingRunsTwice() {
    db.on("ExecuteSql(begin)").inject(Fault.loseReply());
    db.on("ExecuteSql").sql("(2)").inject(Fault.loseReply());
    db.on("Commit").inject(Fault.commitRetry());
    db.on("Commit").inject(Fault.loseReply());
    // Too late: a transaction that has committed cannot be aborted.
    db.on("Commit").abort();

    assertThat(client.send("ExecuteSql", client.sql(BEGIN, 1, add(1))).code())
        .isEqualTo(StatusCode.UNAVAILABLE);
    TransactionSelector in = in(client.execute(BEGIN, 1, add(1)));
    assertThat(client.send("ExecuteSql", client.sql(in, 2, add(2))).code())
        .isEqualTo(StatusCode.UNAVAILABLE);
    ResultSet repeated = client.execute(in, 2, add(2));
    CommitResponse retry =
        client
            .send("Commit", client.commit(in, repeated.getPrecommitToken()).addMutations(insert(3)))
            .reply(CommitResponse.parser());
    assertThat(db.rows(IDS)).isEmpty();
    CommitRequest.Builder again =
        client.commit(in, retry.getPrecommitToken()).setReturnCommitStats(true);
    assertThat(client.send("Commit", again).code()).isEqualTo(StatusCode.UNAVAILABLE);

    assertThat(
            client
                .send("Commit", again)
                .reply(CommitResponse.parser())
                .getCommitStats()
                .getMutationCount())
        .isEqualTo(3);
    assertThat(db.rows(IDS)).containsExactly("1", "2", "3");
  }

  @SpannerTest
  void aRivalCommitsBetweenAnAbortAndItsReplay() {
    db.on("Commit").inject(Fault.abort().thenCommit(add(9)));
    StatusRuntimeException error =
        client.send("Commit", client.commit(client.execute(BEGIN, 1, add(1)))).outcome();
    assertThat(Statuses.code(error)).isEqualTo(StatusCode.ABORTED);
    assertThat(error.getTrailers().keys()).contains("google.rpc.retryinfo-bin");
    assertThat(db.rows("SELECT id, age FROM pet")).containsExactly("9,NULL");
  }

  @SpannerTest
  void aTransactionThatItsClientCannotEndHoldsNoLock() {
    assertThat(client.send("ExecuteSql", client.sql(BEGIN, 1, "SELECT * FROM ghost")).code())
        .isEqualTo(StatusCode.INVALID_ARGUMENT);
    db.on("ExecuteSql").inject(Fault.omitTransactionId());
    assertThat(client.execute(BEGIN, 1, add(1)).getMetadata().hasTransaction()).isFalse();

    Gate gate = db.on("ExecuteSql").holdReply();
    RawClient.Pending cancelled = client.send("ExecuteSql", client.sql(BEGIN, 1, add(2)));
    gate.await();
    cancelled.call().cancel("too slow", null);
    db.update(add(3));

    db.on("Commit").inject(Fault.expireSession());
    StatusRuntimeException error =
        client.send("Commit", client.commit(client.execute(BEGIN, 1, add(4)))).outcome();
    assertThat(error).hasMessageContaining("Session not found");
    assertThat(error.getTrailers().keys()).contains("google.rpc.resourceinfo-bin");
    db.update(add(5));
    assertThat(db.rows(IDS)).containsExactly("3", "5");
  }

  @SpannerTest
  void aBatchReportsItsFailureInItsStatus() {
    ExecuteBatchDmlRequest.Builder batch =
        ExecuteBatchDmlRequest.newBuilder()
            .setSession(client.session)
            .setTransaction(BEGIN)
            .setSeqno(1);
    Stream.of(1, 2, 1).forEach(id -> batch.addStatementsBuilder().setSql(add(id)));
    db.on("ExecuteBatchDml").inject(Fault.batchFailsAt(1, StatusCode.ABORTED));

    ExecuteBatchDmlResponse aborted =
        client.send("ExecuteBatchDml", batch).reply(ExecuteBatchDmlResponse.parser());
    ExecuteBatchDmlResponse duplicate =
        client.send("ExecuteBatchDml", batch).reply(ExecuteBatchDmlResponse.parser());

    assertThat(List.of(aborted.getResultSetsCount(), aborted.getStatus().getCode()))
        .containsExactly(1, 10);
    assertThat(List.of(duplicate.getResultSetsCount(), duplicate.getStatus().getCode()))
        .containsExactly(2, 6);
    assertThat(
            client
                .send(
                    "Commit",
                    client.commit(in(duplicate.getResultSets(0)), duplicate.getPrecommitToken()))
                .code())
        .isEqualTo(StatusCode.ALREADY_EXISTS);
    assertThat(db.rows(IDS)).isEmpty();
  }

  @SpannerTest
  void partitionsShareOneSnapshot() {
    db.update(add(1), add(2), add(3), add(4));
    TransactionSelector.Builder begin = TransactionSelector.newBuilder();
    begin.getBeginBuilder().getReadOnlyBuilder().setReturnReadTimestamp(true);
    PartitionResponse reply =
        client
            .send(
                "PartitionQuery",
                PartitionQueryRequest.newBuilder()
                    .setSession(client.session)
                    .setTransaction(begin)
                    .setSql("SELECT id FROM pet"))
            .reply(PartitionResponse.parser());
    db.update(add(5));
    assertThat(reply.getTransaction().getReadTimestamp().getSeconds()).isPositive();
    assertThat(reply.getPartitionsList())
        .hasSize(3)
        .flatMap(
            part ->
                client
                    .send(
                        "ExecuteSql",
                        client
                            .sql(id(reply.getTransaction().getId()), 0, "SELECT id FROM pet")
                            .setPartitionToken(part.getPartitionToken()))
                    .reply(ResultSet.parser())
                    .getRowsList())
        .map(row -> row.getValues(0).getStringValue())
        .containsExactlyInAnyOrder("1", "2", "3", "4");
  }

  @SpannerTest
  void batchWritePartitionedDmlAndPlans() {
    BatchWriteRequest.Builder write = BatchWriteRequest.newBuilder().setSession(client.session);
    Stream.of(1, 1, 2).forEach(id -> write.addMutationGroupsBuilder().addMutations(insert(id)));
    assertThat(client.send("BatchWrite", write).received(BatchWriteResponse.parser()))
        .map(group -> group.getStatus().getCode())
        .containsExactly(0, 6, 0);

    TransactionOptions partitioned =
        TransactionOptions.newBuilder()
            .setPartitionedDml(TransactionOptions.PartitionedDml.getDefaultInstance())
            .build();
    ByteString id =
        client
            .send("BeginTransaction", client.begin(partitioned))
            .reply(Transaction.parser())
            .getId();
    assertThat(
            client
                .execute(id(id), 1, "UPDATE pet SET age = 7 WHERE true")
                .getStats()
                .getRowCountLowerBound())
        .isEqualTo(2);
    assertThat(db.rows("SELECT SUM(age) FROM pet")).containsExactly("14");

    ResultSet plan =
        client
            .send(
                "ExecuteSql",
                client.sql(SINGLE_USE, 0, IDS).setQueryMode(ExecuteSqlRequest.QueryMode.PLAN))
            .reply(ResultSet.parser());
    assertThat(plan.getRowsCount()).isZero();
    assertThat(plan.getStats().getQueryPlan().getPlanNodesCount()).isEqualTo(3);
  }

  @SpannerTest
  void ddlCanFailHalfwayBeSlowAndBeCancelled() throws Exception {
    db.on("UpdateDatabaseDdl").inject(Fault.ddlFailsAt(1));
    db.on("UpdateDatabaseDdl").times(2).inject(Fault.slowDdl(2));

    Operation halfway = poll(startDdl("a", "b"));
    assertThat(halfway.getError().getCode()).isEqualTo(9);
    assertThat(
            halfway
                .getMetadata()
                .unpack(UpdateDatabaseDdlMetadata.class)
                .getCommitTimestampsCount())
        .isEqualTo(1);
    assertThatThrownBy(() -> startDdl("a", "b")).hasMessageContaining("ALREADY_EXISTS");

    Operation slow = startDdl("c");
    assertThat(List.of(poll(slow).getDone(), poll(slow).getDone())).containsExactly(false, true);

    db.on("UpdateDatabaseDdl").inject(Fault.slowDdl(100));
    Operation cancelled = startDdl("d");
    client
        .send("CancelOperation", CancelOperationRequest.newBuilder().setName(cancelled.getName()))
        .reply(Empty.parser());
    assertThat(poll(cancelled).getError().getCode()).isEqualTo(1);
    assertThat(
            db.rows(
                "SELECT table_name FROM information_schema.tables WHERE table_schema = '' ORDER BY 1"))
        .containsExactly("a", "c", "pet");
  }

  private Operation startDdl(String... tables) {
    UpdateDatabaseDdlRequest.Builder request =
        UpdateDatabaseDdlRequest.newBuilder()
            .setDatabase(db.name())
            .setOperationId("op_" + tables[0]);
    Stream.of(tables)
        .forEach(
            table ->
                request.addStatements("CREATE TABLE " + table + " (id INT64) PRIMARY KEY (id)"));
    return client.send("UpdateDatabaseDdl", request).reply(Operation.parser());
  }

  private Operation poll(Operation operation) {
    return client
        .send("GetOperation", GetOperationRequest.newBuilder().setName(operation.getName()))
        .reply(Operation.parser());
  }
}
