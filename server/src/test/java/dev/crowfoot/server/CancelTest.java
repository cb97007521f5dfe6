package dev.crowfoot.server;

import static dev.crowfoot.server.internal.protocol.Frames.CANCEL;
import static dev.crowfoot.server.internal.protocol.Frames.COMMIT;
import static dev.crowfoot.server.internal.protocol.Frames.MAY_FAIL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.server.client.Reply;
import dev.crowfoot.server.client.SocketClient;
import dev.crowfoot.server.internal.protocol.Frames;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Call;
import dev.crowfoot.testkit.Cuts;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.StatusCode;
import dev.crowfoot.testkit.TestDatabase;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cancel at each stage of a request, and clients that vanish. */
class CancelTest {
  private static final String UPDATE = "UPDATE t SET v = 'x' WHERE k = 1";
  private static final String QUERY = "SELECT k FROM t";

  @RegisterExtension final Served served = new Served();
  private TestDatabase db;
  private SocketClient client;

  @BeforeEach
  void script() {
    db = served.scripted().cuts(Cuts.rows(1));
    db.answer("UPDATE t", Answer.count(1));
    db.answer("FROM t", Answer.rows("k INT64").generate(50, k -> List.of(k)));
    client = served.connect();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3})
  void cancelStopsAQueryAndDoomsItsTransaction(int messagesSent) {
    client.begin();
    client.run(UPDATE);
    Gate gate = db.on("ExecuteStreamingSql").sql(QUERY).holdAt(messagesSent);
    int query = client.execute(MAY_FAIL, SocketClient.CREDIT, QUERY);
    client.await(query, reply -> reply.rows.size() == messagesSent);
    Call call = gate.await();

    client.signal(CANCEL, query);

    assertThat(client.await(query).code).isEqualTo(ErrorCode.CANCELLED);
    assertThat(call.awaitEnd()).isEqualTo(StatusCode.CANCELLED);
    assertThat(client.await(client.request(COMMIT)).code).isNotEqualTo(ErrorCode.OK);
    db.await("Rollback");
    assertThat(db.calls("Commit")).isEmpty();
  }

  @Test
  void cancelOfAWaitingRequestHitsOnlyThatOne() {
    Gate gate = db.on("ExecuteStreamingSql").sql(QUERY).hold();
    int running = client.execute(QUERY);
    int waiting = client.execute(UPDATE);
    client.flush();
    gate.await();

    client.signal(CANCEL, waiting);

    assertThat(client.await(waiting).code).isEqualTo(ErrorCode.CANCELLED);
    gate.release();
    assertThat(client.await(running).orThrow().rows).hasSize(50);
    client.await(client.request(Frames.PING));
    assertThat(db.calls()).hasSize(1);
  }

  @Test
  void cancelBehindAHeldCommitDoomsOnlyTheTransactionThatItBelongsTo() {
    Gate gate = db.on("ExecuteStreamingSql").sql(QUERY).holdAt(3);
    client.begin();
    int query = client.execute(QUERY);
    int firstCommit = client.request(COMMIT);
    client.begin();
    int cancelled = client.execute(UPDATE);
    client.execute(UPDATE);
    int secondCommit = client.request(COMMIT);
    client.await(query, reply -> !reply.rows.isEmpty());

    client.signal(CANCEL, cancelled);

    assertThat(client.await(cancelled).code).isEqualTo(ErrorCode.CANCELLED);
    gate.release();
    client.await(firstCommit).orThrow();
    assertThat(client.await(secondCommit).code).isNotEqualTo(ErrorCode.OK);
    assertThat(db.calls("Commit")).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"BEGIN", "SET AUTOCOMMIT = false", "START BATCH DML"})
  void cancelledOpeningKeepsWhatFollowsOutOfAutocommit(String opening) {
    Gate gate = db.on("ExecuteStreamingSql").sql(QUERY).holdAt(3);
    client.begin();
    int query = client.execute(QUERY);
    client.request(COMMIT);
    int cancelled = client.execute(opening);
    int update = client.execute(UPDATE);
    client.await(query, reply -> !reply.rows.isEmpty());

    client.signal(CANCEL, cancelled);

    assertThat(client.await(cancelled).code).isEqualTo(ErrorCode.CANCELLED);
    gate.release();
    assertThat(client.await(update).code).isEqualTo(ErrorCode.FAILED_PRECONDITION);
    assertThat(db.calls("ExecuteSql")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {QUERY, UPDATE})
  void aCommitCancelledBeforeItIsSentEndsTheTransaction(String ahead) {
    client.begin();
    client.run("SELECT 1");
    Gate gate = db.on("*").sql(ahead).hold();
    client.execute(ahead);
    int commit = client.request(COMMIT);
    client.flush();
    gate.await();

    client.signal(CANCEL, commit);
    assertThat(client.await(commit).code).isEqualTo(ErrorCode.CANCELLED);
    gate.release();

    db.await("Rollback");
    assertThat(db.calls("Commit")).isEmpty();
    assertThat(client.run(UPDATE).commitTimestamp).isNotNull();
  }

  @Test
  void aCommitThatWasSentNeverEndsAsPlainlyCancelled() {
    Gate gate = db.on("Commit").holdReply();
    int update = client.execute(UPDATE);
    client.flush();
    gate.await();

    client.signal(CANCEL, update);

    assertThat(client.await(update).flags).isEqualTo(Frames.COMMIT_UNKNOWN);
  }

  @Test
  void cancelAmongTheRowsOfCommittedDmlGivesItsTrueOutcome() {
    db.answer("THEN RETURN", Answer.rows("k INT64").row(1).row(2));
    int dml = client.execute(0, 1, "DELETE u WHERE TRUE THEN RETURN k");
    client.await(dml, reply -> !reply.rows.isEmpty());

    client.signal(CANCEL, dml);

    Reply reply = client.await(dml).orThrow();
    assertThat(reply.count).isEqualTo(2);
    assertThat(reply.commitTimestamp).isNotNull();
  }

  @Test
  void lateFramesHitNothingElse() {
    client.begin();
    int ended = client.execute(UPDATE);
    client.await(ended);
    Gate gate = db.on("ExecuteStreamingSql").sql(QUERY).hold();
    int running = client.execute(QUERY);
    client.flush();
    gate.await();

    client.signal(CANCEL, ended);
    client.signal(Frames.CLOSE_RESULT, ended);
    client.credit(ended, 1);
    gate.release();

    assertThat(client.await(running).orThrow().rows).hasSize(50);
    client.await(client.request(COMMIT)).orThrow();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aClientThatVanishesHasItsWorkCancelledAndRolledBack(boolean halfClose) throws IOException {
    client.begin();
    client.run(UPDATE);
    Gate gate = db.on("*").sql(UPDATE).hold();
    client.execute(UPDATE);
    client.request(COMMIT);
    client.flush();
    Call running = gate.await();

    if (halfClose) {
      client.shutdownOutput();
    } else {
      client.close();
    }

    assertThat(running.awaitEnd()).isEqualTo(StatusCode.CANCELLED);
    db.await("Rollback");
    assertThat(db.calls("Commit")).isEmpty();
  }
}
