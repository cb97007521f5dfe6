package dev.crowfoot.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.spanner.v1.CommitRequest;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.server.client.Reply;
import dev.crowfoot.server.client.SocketClient;
import dev.crowfoot.server.internal.protocol.Frames;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.StatusCode;
import dev.crowfoot.testkit.TestDatabase;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Strings of several statements. */
class ScriptsTest {
  private static final String ALL = "SELECT k FROM t ORDER BY k";
  private static final String INSERT_2 = "INSERT INTO t (k) VALUES (2)";
  private static final String INSERT_3 = "INSERT INTO t (k) VALUES (3)";
  private static final String FAILING = "SELECT 1 FROM ghost";

  @RegisterExtension final Served served = new Served();
  private TestDatabase db;
  private SocketClient client;

  @Test
  void statementsShareATransactionAndAdjacentUpdatesACall() {
    onEmulator();
    String insert = "INSERT INTO t (k) VALUES (?)";

    Reply reply = client.await(send(insert + ";" + insert + ";" + ALL, 2, 3)).orThrow();

    assertThat(reply.parts).extracting(part -> part.count).containsExactly(1L, 1L);
    assertThat(reply.rows).containsExactly(List.of(1L), List.of(2L), List.of(3L));
    assertThat(reply.commitTimestamp).isNotNull();
    assertThat(db.calls())
        .containsExactly("ExecuteBatchDml(begin)", "ExecuteStreamingSql", "Commit");
  }

  @Test
  void queriesAloneShareASnapshot() {
    onEmulator();

    Reply reply = run(ALL, "SELECT 5").orThrow();

    assertThat(reply.parts.get(0).rows).containsExactly(List.of(1L));
    assertThat(reply.rows).containsExactly(List.of(5L));
    assertThat(db.calls())
        .containsExactly("ExecuteStreamingSql(begin read-only)", "ExecuteStreamingSql");
  }

  @Test
  void firstErrorStopsTheRestAndRollsBack() {
    onEmulator();

    for (Reply reply :
        List.of(run(INSERT_2, FAILING, INSERT_3), run("BEGIN", INSERT_2, FAILING, "COMMIT"))) {
      assertThat(reply.code).isEqualTo(ErrorCode.INVALID_ARGUMENT);
      assertThat(reply.counts).endsWith(1L);
      assertThat(reply.parts).isEmpty();
    }

    assertThat(client.run(INSERT_3).commitTimestamp).isNotNull();
    assertThat(db.rows(ALL)).containsExactly("1", "3");
  }

  @Test
  void workIsCommittedBeforeDdlAndBeforeBegin() {
    onEmulator();

    run(INSERT_2, ALL, "CREATE INDEX a ON t (v)", "CREATE INDEX b ON t (v DESC)").orThrow();
    assertThat(db.calls()).containsSequence("Commit", "UpdateDatabaseDdl");
    assertThat(db.calls("UpdateDatabaseDdl")).hasSize(1);

    run(INSERT_3, ALL, "BEGIN", "DELETE FROM t WHERE TRUE", "ROLLBACK").orThrow();
    assertThat(db.rows(ALL)).containsExactly("1", "2", "3");
  }

  @Test
  void insideATransactionItCommitsNothing() {
    onEmulator();
    client.begin();

    assertThat(run(INSERT_2, INSERT_3).orThrow().commitTimestamp).isNull();
    assertThat(run("BEGIN", "DELETE FROM t WHERE TRUE", "COMMIT").code)
        .isEqualTo(ErrorCode.FAILED_PRECONDITION);
    assertThat(client.run(ALL).rows).hasSize(3);

    client.await(client.request(Frames.ROLLBACK)).orThrow();
    assertThat(db.rows(ALL)).containsExactly("1");
  }

  @Test
  void updateQueuedBehindItIsNotPartOfIt() {
    onEmulator();
    Gate gate = db.on("ExecuteStreamingSql").hold();
    int script = send(ALL + ";" + INSERT_2 + ";" + FAILING);
    int behind = client.execute(INSERT_3);
    client.flush();
    db.await("ExecuteStreamingSql");
    gate.release();

    assertThat(client.await(script).code).isEqualTo(ErrorCode.INVALID_ARGUMENT);
    assertThat(client.await(behind).orThrow().commitTimestamp).isNotNull();
    assertThat(db.rows(ALL)).containsExactly("1", "3");
  }

  @Test
  void abortIsReplayedUnlessARowHasChanged() {
    onEmulator();
    db.on("Commit").abort();
    run(ALL, INSERT_2).orThrow();

    db.on("Commit").inject(Fault.abort().thenCommit("INSERT INTO t (k) VALUES (9)"));
    Reply changed = run(ALL, INSERT_3);

    assertThat(changed.flags).isEqualTo(Frames.RESULT_CHANGED);
    assertThat(db.rows(ALL)).containsExactly("1", "2", "9");
  }

  @Test
  void commitThatMayHaveBeenAppliedIsUnknown() {
    scripted().on("Commit").inject(Fault.failAfter(StatusCode.DEADLINE_EXCEEDED));

    assertThat(run(INSERT_2, INSERT_3).flags).isEqualTo(Frames.COMMIT_UNKNOWN);
  }

  @Test
  void cancelStopsItAndRollsBack() {
    scripted().answer("SELECT", Answer.count(0)).on("ExecuteStreamingSql").hold();
    int script = send(INSERT_2 + ";" + ALL + ";" + INSERT_3);
    client.flush();
    db.await("ExecuteStreamingSql");

    client.signal(Frames.CANCEL, script);

    assertThat(client.await(script).code).isEqualTo(ErrorCode.CANCELLED);
    assertThat(client.run(INSERT_3).commitTimestamp).isNotNull();
    assertThat(db.calls()).endsWith("Rollback", "ExecuteSql(begin)", "Commit");
  }

  @Test
  void cancelStillSaysWhatWasCommittedBefore() {
    scripted().on("ExecuteSql").hold();
    int script = send("CREATE TABLE u (k INT64) PRIMARY KEY (k);" + INSERT_2);
    client.flush();
    db.await("ExecuteSql");

    client.signal(Frames.CANCEL, script);

    Reply reply = client.await(script);
    assertThat(reply.code).isEqualTo(ErrorCode.CANCELLED);
    assertThat(reply.counts).containsExactly(0L);
  }

  @Test
  void optionsReachItsTransactionAndItsCommit() {
    scripted();
    client
        .await(
            client.request(
                Frames.EXECUTE,
                out -> {
                  out.u8(Frames.SCRIPT).i32(0).string(INSERT_2 + ";" + INSERT_3).i32(0);
                  SocketClient.options(out, "transaction_tag", "t", "max_commit_delay", "5ms");
                }))
        .orThrow();

    CommitRequest commit = db.requests(CommitRequest.class).get(0);
    assertThat(commit.getRequestOptions().getTransactionTag()).isEqualTo("t");
    assertThat(commit.getMaxCommitDelay().getNanos()).isEqualTo(5_000_000);
  }

  @Test
  void ownCommitMayEndTheTransactionThatFollowsDdl() {
    onEmulator();
    client.run("SET ddl_in_transaction_mode = 'AUTO_COMMIT_TRANSACTION'");

    run("BEGIN", "CREATE INDEX a ON t (v)", INSERT_2, INSERT_3, "COMMIT").orThrow();

    assertThat(db.rows(ALL)).containsExactly("1", "2", "3");
  }

  @Test
  void refusalLeavesNoTransactionOpen() {
    scripted();
    client = served.connect("autocommit=false");
    client.run("SET AUTOCOMMIT = TRUE");

    assertThat(run("RESET ALL", INSERT_2).message).contains("cannot change autocommit");
    assertThat(client.await(send("BEGIN; SELECT ?; COMMIT", 1, 2)).message).contains("of values");

    assertThat(client.run(INSERT_3).commitTimestamp).isNotNull();
  }

  @Test
  void closingItsResultsStillReportsEveryStatement() {
    onEmulator();
    int script = client.execute(Frames.SCRIPT, 0, String.join(";", ALL, INSERT_2, ALL, INSERT_3));
    client.await(script, reply -> reply.columns != null);

    client.signal(Frames.CLOSE_RESULT, script);

    Reply reply = client.await(script).orThrow();
    assertThat(reply.parts).extracting(part -> part.count).containsExactly(-1L, 1L, -1L);
    assertThat(reply.parts).allMatch(part -> part.rows.isEmpty());
    assertThat(db.rows(ALL)).containsExactly("1", "2", "3");
  }

  @Test
  void whatIsWrongWithTheWholeIsRefusedBeforeAnyOfItRuns() {
    scripted();

    for (String last : List.of("BEGIN", "COMMIT", "START BATCH DML", "SET AUTOCOMMIT = FALSE")) {
      assertThat(run(INSERT_2, last).message).contains("must end each transaction");
    }
    assertThat(run(INSERT_2, "DROP DATABASE d").code).isEqualTo(ErrorCode.PERMISSION_DENIED);
    assertThat(client.await(send("SELECT ?; SELECT ?", 1)).message).contains("number of values");
    assertThat(run("SELECT 1;".repeat(10_001)).code).isEqualTo(ErrorCode.RESOURCE_EXHAUSTED);
    assertThat(db.calls()).isEmpty();
  }

  @Test
  void refusedBeginKeepsWhatFollowsOutOfAutocommit() {
    scripted();
    client.execute(Frames.SCRIPT, 0, "SET statement_tag = 'x'; BEGIN");

    assertThat(client.await(client.execute(INSERT_2)).code).isEqualTo(ErrorCode.INVALID_ARGUMENT);
    assertThat(db.calls()).isEmpty();
  }

  @Test
  void theMostStatementsAllowedNeedNoDeepStack() {
    scripted();

    assertThat(run("SHOW VARIABLE readonly;".repeat(10_000)).orThrow().parts).hasSize(9_999);
  }

  private void onEmulator() {
    db = served.emulator();
    client = served.connect();
    db.clearCalls();
  }

  private TestDatabase scripted() {
    db = served.scripted().answer("INSERT", Answer.count(1));
    client = served.connect();
    db.clearCalls();
    return db;
  }

  private int send(String sql, Object... values) {
    return client.execute(Frames.SCRIPT | Frames.MAY_FAIL, SocketClient.CREDIT, sql, values);
  }

  private Reply run(String... statements) {
    return client.await(send(String.join(";\n", statements)));
  }
}
