package dev.crowfoot.server;

import static dev.crowfoot.server.internal.protocol.Frames.MAY_FAIL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.server.client.Reply;
import dev.crowfoot.server.client.SocketClient;
import dev.crowfoot.server.internal.protocol.Frames;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Cuts;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.StatusCode;
import dev.crowfoot.testkit.TestDatabase;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Rows under credit, and results that end early. */
class ResultsTest {
  private static final int ROWS = 3000;
  private static final String TEXT = "x".repeat(1000);
  private static final int ROW_BYTES = 9 + 5 + TEXT.length();

  @RegisterExtension final Served served = new Served();
  private TestDatabase db;
  private SocketClient client;

  @BeforeEach
  void script() {
    db = served.scripted();
    Answer rows = Answer.rows("k INT64, v STRING");
    db.answer("FROM t", rows.generate(ROWS, k -> List.of(k, TEXT)));
    db.answer("FROM endless", rows.generate(Integer.MAX_VALUE, k -> List.of(k, TEXT)));
    db.answer("UPDATE t", Answer.count(1));
    client = served.connect();
  }

  @Test
  void rowsStopAtTheCreditWhileOtherStatementsRun() {
    int query = client.execute(0, 10 * ROW_BYTES, "SELECT * FROM t");
    client.await(query, reply -> reply.rows.size() >= 10);

    assertThat(client.run("SELECT 1").rows).containsExactly(List.of(1L));
    assertThat(client.received(query).rows).hasSize(10);

    client.credit(query, SocketClient.CREDIT);
    assertThat(client.await(query).orThrow().rows)
        .extracting(row -> row.get(0))
        .isEqualTo(LongStream.range(0, ROWS).boxed().toList());
  }

  @Test
  void noCreditGivesColumnsOnlyAndCreditMayComeBeforeTheResult() {
    int starved = client.execute(0, 0, "SELECT * FROM t");
    int early = client.execute(0, 0, "SELECT 1");
    client.credit(early, 100);

    assertThat(client.await(early).rows).containsExactly(List.of(1L));
    assertThat(client.received(starved).columns).hasSize(2);
    assertThat(client.received(starved).rows).isEmpty();
  }

  @Test
  void aClientThatDoesNotReadSlowsOnlyItsOwnStream() {
    int query = client.execute(0, Integer.MAX_VALUE, "SELECT * FROM endless");
    client.await(query, reply -> reply.columns != null);

    assertThat(served.connect().run("SELECT * FROM t").rows).hasSize(ROWS);

    // Without back-pressure it would be as far on as the other, and still going.
    client.signal(Frames.CANCEL, query);
    assertThat(db.await("ExecuteStreamingSql").awaitEnd()).isEqualTo(StatusCode.CANCELLED);
    Reply stalled = client.await(query);
    assertThat(stalled.code).isEqualTo(ErrorCode.CANCELLED);
    assertThat(stalled.rows).hasSizeLessThan(ROWS / 2);
  }

  @Test
  void closeResultStopsTheStreamAndLeavesTheTransactionUsable() {
    client.begin();
    int query = client.execute(0, 1, "SELECT * FROM endless");
    client.await(query, reply -> !reply.rows.isEmpty());

    client.signal(Frames.CLOSE_RESULT, query);

    assertThat(client.await(query).orThrow().kind).isEqualTo(1);
    assertThat(db.await("ExecuteStreamingSql").awaitEnd()).isEqualTo(StatusCode.CANCELLED);
    client.run("UPDATE t SET v = '' WHERE TRUE");
    assertThat(client.await(client.request(Frames.COMMIT)).orThrow().commitTimestamp).isNotNull();
  }

  @Test
  void closeResultAheadOfTheResultLetsDmlTakeEffect() {
    db.answer("THEN RETURN", Answer.rows("k INT64").row(7));
    var held = db.on("Commit").hold();
    int dml = client.execute("DELETE u WHERE TRUE THEN RETURN k");
    client.flush();
    client.signal(Frames.CLOSE_RESULT, dml);
    held.await();
    held.release();

    Reply reply = client.await(dml).orThrow();
    assertThat(reply.rows).isEmpty();
    assertThat(reply.count).isEqualTo(1);
    assertThat(reply.commitTimestamp).isNotNull();
  }

  @Test
  void discardedRowsAreReadToTheEndSoThatALateErrorIsSeen() {
    int flags = MAY_FAIL | Frames.DISCARD_ROWS;
    Reply whole = client.await(client.execute(flags, 0, "SELECT * FROM t")).orThrow();
    assertThat(whole.columns).isNull();

    db.on("ExecuteStreamingSql").inject(Fault.cutAt(20, StatusCode.OUT_OF_RANGE));
    assertThat(client.await(client.execute(flags, 0, "SELECT * FROM t")).code)
        .isEqualTo(ErrorCode.OUT_OF_RANGE);
  }

  @Test
  void anErrorFollowsTheRowsBeforeIt() {
    db.cuts(Cuts.rows(1));
    db.on("ExecuteStreamingSql").inject(Fault.cutAt(5, StatusCode.OUT_OF_RANGE));

    Reply reply = client.await(client.execute("SELECT * FROM t"));

    assertThat(reply.rows).hasSize(5);
    assertThat(reply.code).isEqualTo(ErrorCode.OUT_OF_RANGE);
  }

  @Test
  void aCellThatCannotBeReadEndsTheResultAfterTheLastWholeRow() {
    db.answer("FROM broken", Answer.rows("v STRING, k INT64").row("a", 1).row("b", "one"));

    Reply reply = client.await(client.execute("SELECT * FROM broken"));

    assertThat(reply.rows).containsExactly(List.of("a", 1L));
    assertThat(reply.code).isEqualTo(ErrorCode.INTERNAL);
    assertThat(client.run("SELECT 1").rows).hasSize(1);
  }
}
