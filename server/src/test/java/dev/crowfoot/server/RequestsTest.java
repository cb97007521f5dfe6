package dev.crowfoot.server;

import static dev.crowfoot.server.internal.protocol.Frames.MAY_FAIL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.Column;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Type;
import dev.crowfoot.server.client.Reply;
import dev.crowfoot.server.client.SocketClient;
import dev.crowfoot.server.client.SocketClient.Typed;
import dev.crowfoot.server.internal.protocol.Frames;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.StatusCode;
import dev.crowfoot.testkit.TestDatabase;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Each request by itself, with a client that waits for every reply. */
class RequestsTest {
  @RegisterExtension final Served served = new Served();

  @Test
  void executeRunsEveryKindOfStatement() {
    served.emulator();
    SocketClient client = served.connect();

    assertThat(client.run("CREATE INDEX by_v ON t (v)").kind).isEqualTo(4);

    Reply insert = client.run("INSERT INTO t (k, v) VALUES (?, ?)", 2, "b");
    assertThat(insert.kind).isEqualTo(2);
    assertThat(insert.count).isEqualTo(1);
    assertThat(insert.columns).isNull();
    assertThat(insert.commitTimestamp).isNotNull();

    Reply query = client.run("SELECT k, v FROM t WHERE k >= @least ORDER BY k", 1);
    assertThat(query.kind).isEqualTo(1);
    assertThat(query.count).isEqualTo(-1);
    assertThat(query.columns)
        .containsExactly(new Column("k", Type.INT64), new Column("v", Type.STRING));
    assertThat(query.rows).containsExactly(List.of(1L, "a"), List.of(2L, "b"));
    assertThat(query.readTimestamp).isAfterOrEqualTo(insert.commitTimestamp);

    Reply returning = client.run("DELETE FROM t WHERE k = 2 THEN RETURN v");
    assertThat(returning.kind).isEqualTo(3);
    assertThat(returning.count).isEqualTo(1);
    assertThat(returning.rows).containsExactly(List.of("b"));

    Reply show = client.run("SHOW VARIABLE COMMIT_TIMESTAMP");
    assertThat(show.kind).isEqualTo(5);
    assertThat(show.rows).containsExactly(List.of(returning.commitTimestamp));
  }

  @Test
  void postgresTakesNumericAndJsonUnderEitherTag() {
    served.postgres();
    SocketClient client = served.open();
    assertThat(client.await(client.startup("", "")).dialect).isEqualTo(2);
    String wide = "0.1234567890123";

    Reply reply =
        client.run(
            "select $1, $2, $3",
            new Typed(Type.NUMERIC, wide),
            new Typed(Type.PG_NUMERIC, "NaN"),
            new Typed(Type.JSON, "[1]"));

    assertThat(reply.columns)
        .extracting(Column::type)
        .containsExactly(Type.PG_NUMERIC, Type.PG_NUMERIC, Type.PG_JSONB);
    assertThat(reply.rows).containsExactly(List.of(wide, "NaN", "[1]"));
  }

  @Test
  void describeGivesTypesAndRunsNothing() {
    TestDatabase db = served.emulator();
    SocketClient client = served.connect();

    Reply reply =
        client.await(
            client.request(
                Frames.DESCRIBE,
                out -> SocketClient.statement(out.u8(0), "DELETE FROM t WHERE k > ? OR v = ?")));

    assertThat(reply.orThrow().kind).isEqualTo(2);
    assertThat(reply.parameters)
        .containsExactly(new Column("p1", Type.INT64), new Column("p2", Type.STRING));
    assertThat(db.rows("SELECT k FROM t")).containsExactly("1");
  }

  @Test
  void batchGivesCountsAndItsOwnCommit() {
    TestDatabase db = served.emulator();
    SocketClient client = served.connect();
    String insert = "INSERT INTO t (k) VALUES (2), (3)";

    int batch = client.batch(MAY_FAIL, insert, "DELETE FROM t WHERE k = 9");
    int later = client.execute("DELETE FROM t WHERE k = 3");
    int ddl = client.batch(MAY_FAIL, "CREATE INDEX by_v ON t (v)");
    int failing = client.batch(MAY_FAIL, "DELETE FROM t WHERE k = 1", insert);

    Reply counted = client.await(batch).orThrow();
    assertThat(counted.counts).containsExactly(2L, 0L);
    assertThat(counted.commitTimestamp).isBefore(client.await(later).commitTimestamp);
    assertThat(client.await(ddl).orThrow().commitTimestamp).isNull();
    Reply failed = client.await(failing);
    assertThat(failed.code).isEqualTo(ErrorCode.ALREADY_EXISTS);
    assertThat(failed.sqlState).isEqualTo("23505");
    assertThat(failed.counts).containsExactly(1L);
    assertThat(db.rows("SELECT k FROM t ORDER BY k")).containsExactly("1", "2");
  }

  @Test
  void mutationsCommitAtOnceOrWithTheirTransaction() {
    TestDatabase db = served.emulator();
    SocketClient client = served.connect();

    Instant alone = client.await(client.mutate(1, "t", List.of("k"), 2)).orThrow().commitTimestamp;
    client.begin();
    Reply buffered = client.await(client.mutate(2, "t", List.of("k", "v"), 2, "b")).orThrow();
    assertThat(buffered.commitTimestamp).isNull();
    assertThat(db.rows("SELECT v FROM t WHERE k = 2")).containsExactly("NULL");

    assertThat(client.await(client.request(Frames.COMMIT)).commitTimestamp).isAfter(alone);
    assertThat(db.rows("SELECT v FROM t WHERE k = 2")).containsExactly("b");
  }

  @Test
  void resetLeavesNothingForTheNextUser() {
    TestDatabase db = served.scripted();
    db.answer("UPDATE", Answer.count(1)).answer("FROM t", Answer.rows("k INT64").row(1));
    SocketClient client = served.connect("rpcPriority=LOW");
    client.run("SET RPC_PRIORITY = 'HIGH'");
    client.begin();
    client.run("UPDATE t SET v = 'x' WHERE TRUE");
    int open = client.execute(MAY_FAIL, 0, "SELECT k FROM t");

    client.await(client.request(Frames.RESET)).orThrow();

    assertThat(client.received(open).code).isEqualTo(ErrorCode.FAILED_PRECONDITION);
    db.await("Rollback");
    assertThat(client.run("SHOW VARIABLE RPC_PRIORITY").rows).containsExactly(List.of("LOW"));
  }

  @Test
  void aClientsAutocommitOverridesTheServers() {
    TestDatabase db = served.otherDatabase().answer("UPDATE", Answer.count(1));
    served.start(
        builder -> builder.database(DatabaseOptions.parse(db.url() + ";autocommit=false")));
    String update = "UPDATE t SET v = 'x' WHERE TRUE";

    assertThat(served.connect("autocommit=true").run(update).commitTimestamp).isNotNull();
    assertThat(served.connect().run(update).commitTimestamp).isNull();
  }

  @Test
  void pingMakesNoCallAndCloseEndsTheSocket() {
    TestDatabase db = served.scripted();
    SocketClient client = served.connect();

    int ping = client.request(Frames.PING);
    int close = client.request(Frames.CLOSE);
    client.execute("SELECT 1");

    assertThat(client.await(close).code).isEqualTo(ErrorCode.OK);
    assertThat(client.received(ping).ended).isTrue();
    assertThat(client.isAtEnd()).isTrue();
    assertThat(db.calls()).isEmpty();
  }

  @Test
  void aLaterVersionIsAnsweredWithOursAndItsFieldsAreSkipped() {
    served.scripted();
    SocketClient client = served.open();

    Reply ready =
        client.await(
            client.request(
                Frames.STARTUP,
                out -> out.u16(7).string("lenient=true;hue=red").string("").i64(5)));

    assertThat(ready.orThrow().version).isEqualTo(1);
    assertThat(ready.warnings).singleElement().asString().contains("hue");
  }

  @Test
  void connectionsWithEqualStringsShareOneSession() {
    TestDatabase db = served.scripted();

    served.connect().run("SELECT 1");
    served.connect(db.url()).run("SELECT 1");

    assertThat(db.calls("CreateSession")).hasSize(1);
  }

  @Test
  void anUnknownCommitAndAChangedResultAreFlagged() {
    TestDatabase db = served.emulator();
    SocketClient client = served.connect();
    db.on("Commit").inject(Fault.abort().thenCommit("UPDATE t SET v = 'rival' WHERE k = 1"));
    client.begin();
    client.run("SELECT v FROM t");
    Reply changed = client.await(client.request(Frames.COMMIT));
    assertThat(changed.flags).isEqualTo(Frames.RESULT_CHANGED);
    assertThat(changed.sqlState).isEqualTo("40001");

    db.on("Commit").inject(Fault.failAfter(StatusCode.DEADLINE_EXCEEDED));
    Reply unknown = client.await(client.batch(MAY_FAIL, "DELETE FROM t WHERE TRUE"));
    assertThat(unknown.flags).isEqualTo(Frames.COMMIT_UNKNOWN);
    assertThat(unknown.sqlState).isEqualTo("08007");
  }
}
