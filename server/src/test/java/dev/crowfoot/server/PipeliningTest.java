package dev.crowfoot.server;

import static dev.crowfoot.server.internal.protocol.Frames.COMMIT;
import static dev.crowfoot.server.internal.protocol.Frames.MAY_FAIL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.Type;
import dev.crowfoot.server.client.Reply;
import dev.crowfoot.server.client.SocketClient;
import dev.crowfoot.server.client.SocketClient.Typed;
import dev.crowfoot.server.internal.protocol.Frames;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Cuts;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.StatusCode;
import dev.crowfoot.testkit.TestDatabase;
import java.time.Instant;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Requests that are sent without waiting for the replies before them. */
class PipeliningTest {
  private static final String UPDATE = "UPDATE t SET v = 'x' WHERE k = 1";

  @RegisterExtension final Served served = new Served();
  private TestDatabase db;

  @BeforeEach
  void script() {
    db = served.scripted();
    db.answer("UPDATE t", Answer.count(1));
    db.answer("ghost", Answer.error(StatusCode.INVALID_ARGUMENT, "Table not found: ghost"));
    db.answer("FROM t", Answer.rows("k INT64").generate(50, k -> List.of(k)));
  }

  @Test
  void startupAndAWholeTransactionShareOneWrite() {
    Gate first = db.on("ExecuteSql|ExecuteBatchDml").hold();
    SocketClient client = served.open();
    client.startup("", "");
    client.begin();
    List<Integer> updates = IntStream.range(0, 100).mapToObj(i -> client.execute(UPDATE)).toList();
    int commit = client.request(COMMIT);
    int marker = client.execute("SELECT 1");
    client.flush();
    first.await();
    // Its reply shows that the server has read everything before it.
    client.signal(Frames.CANCEL, marker);
    client.await(marker);
    first.release();

    assertThat(client.await(commit).orThrow().commitTimestamp).isNotNull();

    assertThat(updates).allMatch(id -> client.received(id).count == 1);
    assertThat(db.calls()).hasSizeLessThanOrEqualTo(3).endsWith("Commit");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void commitLetsAnOpenResultFinish(boolean asSql) {
    db.cuts(Cuts.rows(1));
    Gate midResult = db.on("ExecuteStreamingSql").sql("FROM t").holdAt(3);
    SocketClient client = served.connect();
    client.begin();
    int query = client.execute("SELECT k FROM t");
    int commit = asSql ? client.execute("COMMIT") : client.request(COMMIT);

    client.await(query, reply -> reply.rows.size() == 3);
    assertThat(db.calls("Commit")).isEmpty();
    midResult.release();

    client.await(commit).orThrow();
    assertThat(client.await(query).orThrow().rows).hasSize(50);
  }

  @Test
  void commitDoesNotWaitForAResultWithoutCreditWhichThenFails() {
    SocketClient client = served.connect();
    client.begin();
    int query = client.execute(0, 1, "SELECT k FROM t");

    client.await(client.request(COMMIT)).orThrow();

    Reply rest = client.await(query);
    assertThat(rest.rows).hasSize(1);
    assertThat(rest.code).isEqualTo(ErrorCode.FAILED_PRECONDITION);
  }

  @Test
  void commitDoesNotWaitForAResultFromBeforeItsTransaction() {
    db.cuts(Cuts.rows(1));
    Gate midResult = db.on("ExecuteStreamingSql").sql("FROM t").holdAt(3);
    SocketClient client = served.connect();
    int query = client.execute("SELECT k FROM t");
    client.begin();
    client.execute(UPDATE);

    client.await(client.request(COMMIT)).orThrow();

    midResult.release();
    assertThat(client.await(query).orThrow().rows).hasSize(50);
  }

  static Stream<Named<ToIntFunction<SocketClient>>> failingRequests() {
    Typed beyondYear9999 = new Typed(Type.TIMESTAMP, Instant.MAX);
    return Stream.of(
        Named.of("from Spanner", client -> client.execute("DELETE FROM ghost WHERE TRUE")),
        Named.of("a bad value", client -> client.execute("SELECT ?", beyondYear9999)),
        Named.of(
            "a bad decimal", client -> client.execute("SELECT ?", new Typed(Type.NUMERIC, "x"))),
        Named.of("a missing value", client -> client.execute("SELECT ?, ?", 1)),
        Named.of("a bad mutation", client -> client.mutate(1, "t", List.of("k", "v"), 1)),
        Named.of("a bad setting", client -> client.execute("SET no_such_thing = 1")),
        Named.of("not permitted", client -> client.execute("DROP DATABASE other")));
  }

  @ParameterizedTest
  @MethodSource("failingRequests")
  void aFailureThatWasNotAwaitedCommitsNothing(ToIntFunction<SocketClient> failing) {
    SocketClient client = served.connect();
    client.begin();
    client.run(UPDATE);
    int failed = failing.applyAsInt(client);
    int after = client.execute(UPDATE);

    Reply commit = client.await(client.request(COMMIT));

    Reply failure = client.received(failed);
    assertThat(failure.code).isNotEqualTo(ErrorCode.OK);
    assertThat(failure.isFatal()).isFalse();
    assertThat(client.received(after).code).isNotEqualTo(ErrorCode.OK);
    assertThat(commit.message).contains(failure.message);
    db.await("Rollback");
    assertThat(db.calls("Commit")).isEmpty();
    assertThat(client.run(UPDATE).commitTimestamp).isNotNull();
  }

  static Stream<Named<ToIntFunction<SocketClient>>> failingBegins() {
    return Stream.of(
        Named.of("an unknown option", client -> client.begin("read_olny", "true")),
        Named.of("a forbidden option", client -> client.begin("credentials", "key.json")),
        Named.of("malformed SQL", client -> client.execute("BEGIN ISOLATION LEVEL SOMEHOW")),
        Named.of(
            "SQL with a bad option",
            client ->
                client.request(
                    Frames.EXECUTE,
                    out ->
                        SocketClient.options(out.u8(0).i32(0).string("BEGIN").i32(0), "a", "b"))));
  }

  @ParameterizedTest
  @MethodSource("failingBegins")
  void whatFollowsAFailedBeginDoesNotRunInAutocommit(ToIntFunction<SocketClient> begin) {
    SocketClient client = served.connect();
    int failed = begin.applyAsInt(client);

    assertThat(client.await(client.execute(UPDATE)).code).isNotEqualTo(ErrorCode.OK);

    assertThat(client.received(failed).code).isNotEqualTo(ErrorCode.OK);
    assertThat(db.calls()).isEmpty();
    client.await(client.request(Frames.ROLLBACK)).orThrow();
    assertThat(client.run(UPDATE).count).isEqualTo(1);
  }

  @Test
  void aFailureThatMayFailLeavesTheTransactionUsable() {
    SocketClient client = served.connect();
    client.begin();
    client.execute(UPDATE);
    int fromSpanner = client.execute(MAY_FAIL, 0, "DELETE FROM ghost WHERE TRUE");
    int refused = client.execute(MAY_FAIL, 0, "SELECT ?", new Typed(Type.NUMERIC, "x"));

    assertThat(client.await(client.request(COMMIT)).orThrow().commitTimestamp).isNotNull();

    assertThat(client.received(fromSpanner).message).contains("ghost");
    assertThat(client.received(refused).message).contains("NUMERIC");
  }
}
