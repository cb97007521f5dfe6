package dev.crowfoot.testkit;

import static dev.crowfoot.testkit.RawClient.SINGLE_USE;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.PartialResultSet;
import io.grpc.Metadata;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Results, however they are cut, broken, held and resumed. */
class StreamsTest {
  private static final String STREAM = "ExecuteStreamingSql";

  @RegisterExtension final SpannerExtension spanner = new SpannerExtension();
  private TestDatabase db;
  private RawClient client;

  @BeforeEach
  void connect() {
    db = spanner.scripted();
    client = new RawClient(db);
  }

  @AfterEach
  void disconnect() {
    client.close();
  }

  @Test
  void randomCutsResumedAtAnyTokenGiveTheSameValues() {
    Answer answer =
        Answer.rows(
                "s STRING, a ARRAY<STRING>, f ARRAY<FLOAT64>, n ARRAY<STRUCT<x STRING, y ARRAY<INT64>>>")
            .row(
                "h\u00e9\ud83d\ude00llo",
                Arrays.asList("ab", "", null, "c"),
                List.of(1.5, Double.NaN, 2.0),
                List.of(List.of("p", List.of()), List.of("", List.of(10, 20))))
            .row("", List.of(), null, List.of());
    Result expected = answer.result(false);
    Set<List<PartialResultSet>> ways = new HashSet<>();
    for (int call = 0; call < 500; call++) {
      List<PartialResultSet> messages = new ArrayList<>();
      ResultCutter cutter =
          new ResultCutter(expected, Cuts.random(1), new ResultCutter.Position(0, 0, 0), call);
      while (cutter.hasNext()) {
        PartialResultSet message = cutter.next();
        messages.add(message.toBuilder().setMetadata(expected.metadata()).build());
        if (cutter.hasNext() && !message.getResumeToken().isEmpty()) {
          cutter =
              new ResultCutter(
                  expected,
                  Cuts.random(messages.size()),
                  ResultCutter.Position.parse(message.getResumeToken()),
                  call);
        }
      }
      assertThat(Result.join(messages).whole().build()).isEqualTo(expected.whole().build());
      ways.add(messages);
    }
    assertThat(ways).hasSizeGreaterThan(400);
  }

  @Test
  void aStreamBrokenInsideAValueResumesAtItsToken() {
    db.answer("pet", Answer.rows("name STRING").row("ant").row("bee"));
    db.cuts(Cuts.standard().at(1, 0, true).at(1, 2, false)).on(STREAM).inject(Fault.cutAt(2));
    ExecuteSqlRequest.Builder request = client.sql(SINGLE_USE, 0, "SELECT name FROM pet");

    RawClient.Pending broken = client.send(STREAM, request);
    List<PartialResultSet> first = broken.received(PartialResultSet.parser());
    List<PartialResultSet> rest =
        client
            .send(STREAM, request.setResumeToken(first.get(0).getResumeToken()))
            .received(PartialResultSet.parser());

    assertThat(broken.code()).isEqualTo(StatusCode.UNAVAILABLE);
    assertThat(first).map(StreamsTest::text).containsExactly("ant token", "be more");
    assertThat(rest).map(StreamsTest::text).containsExactly("be more", "e last");
    assertThat(db.calls())
        .containsExactly(STREAM + "(single-use)", STREAM + "(single-use, resume)");
  }

  @Test
  void tokensAndLastCanBeLeftOut() {
    db.answer("pet", Answer.rows("a INT64, b BOOL").row(1, true))
        .cuts(Cuts.values(1).withoutTokens().withoutLast());
    assertThat(
            client
                .send(STREAM, client.sql(SINGLE_USE, 0, "FROM pet"))
                .received(PartialResultSet.parser()))
        .map(StreamsTest::text)
        .containsExactly("1", "true");
  }

  @Test
  void anEndlessResultIsMadeOnlyAsItIsRead() {
    db.answer(
        "pet", Answer.rows("s STRING").generate(Long.MAX_VALUE, row -> List.of("x".repeat(1000))));
    RawClient.Pending slow = client.send(STREAM, client.sql(SINGLE_USE, 0, "FROM pet"), 1);
    assertThat(Waits.until(() -> !slow.messages().isEmpty(), Waits.LIMIT)).isTrue();
    slow.call().cancel("enough", null);
    assertThat(db.await(STREAM).awaitEnd()).isEqualTo(StatusCode.CANCELLED);
    assertThat(db.await(STREAM).messagesSent()).isBetween(1, 200);
  }

  @Test
  void aGateHoldsAStreamUntilItIsReleased() {
    db.answer("pet", Answer.rows("id INT64").row(1).row(2).row(3)).cuts(Cuts.rows(1));
    Gate gate = db.on(STREAM).holdAt(2);
    RawClient.Pending query = client.send(STREAM, client.sql(SINGLE_USE, 0, "FROM pet"));
    assertThat(gate.await().messagesSent()).isEqualTo(2);
    assertThat(query.end()).isNotDone();
    gate.release();
    assertThat(query.received(PartialResultSet.parser())).hasSize(3);
  }

  @Test
  void aStalledStreamEndsOnlyByCancellation() {
    db.on(STREAM).inject(Fault.stallAt(9));
    RawClient.Pending query = client.send(STREAM, client.sql(SINGLE_USE, 0, "SELECT 1"));
    assertThat(Waits.until(() -> !query.messages().isEmpty(), Waits.LIMIT)).isTrue();
    query.call().cancel("silent", null);
    assertThat(query.received(PartialResultSet.parser()))
        .map(StreamsTest::text)
        .containsExactly("1");
    assertThat(db.await(STREAM).awaitEnd()).isEqualTo(StatusCode.CANCELLED);
  }

  @Test
  void triggersCountMatchingCallsAndLeaveTheDialectQueryAlone() {
    db.answer("", Answer.rows("id INT64").row(1), Answer.rows("id INT64"));
    db.on("ExecuteSql").sql("b").skip(1).times(2).fail(StatusCode.DATA_LOSS);
    String dialect =
        "select option_value from information_schema.database_options where option_name='database_dialect'";
    assertThat(client.execute(SINGLE_USE, 0, dialect).getRows(0).getValues(0).getStringValue())
        .isEqualTo("GOOGLE_STANDARD_SQL");
    assertThat(
            Stream.of("b", "a", "b", "b", "b")
                .map(sql -> client.send("ExecuteSql", client.sql(SINGLE_USE, 0, sql)).code()))
        .containsExactly(
            StatusCode.OK,
            StatusCode.OK,
            StatusCode.DATA_LOSS,
            StatusCode.DATA_LOSS,
            StatusCode.OK);
    assertThat(db.requests(ExecuteSqlRequest.class)).hasSize(5);
    assertThat(db.allCalls()).map(Call::shape).startsWith("CreateSession", "ExecuteSql(dialect)");
  }

  @Test
  void latencyDelaysACallAndSessionsSurviveARestart() {
    db.latency(Duration.ofDays(1));
    RawClient.Pending late = client.send("ExecuteSql", client.sql(SINGLE_USE, 0, "SELECT 1"));
    db.await("ExecuteSql");
    db.latency(Duration.ZERO).restartServer();
    assertThat(late.code()).isEqualTo(StatusCode.UNAVAILABLE);
    for (int i = 0; i < 20; i++) {
      db.restartServer();
    }
    try (RawClient second = new RawClient(db)) {
      second.session = client.session;
      assertThat(second.execute(SINGLE_USE, 0, "SELECT 1").getRowsCount()).isEqualTo(1);
    }
  }

  @Test
  void aSeedFixesTheRandomFaults() {
    List<Call> calls =
        IntStream.range(1, 200)
            .mapToObj(
                n ->
                    new Call(
                        n,
                        Upstream.DATA + STREAM,
                        client.sql(SINGLE_USE, 0, "x").build().toByteArray(),
                        new Metadata(),
                        "",
                        null))
            .toList();
    Function<Long, List<String>> schedule =
        seed -> {
          RandomFaults faults = new RandomFaults(seed, 0.3, true);
          calls.forEach(faults::faultFor);
          return faults.schedule();
        };
    assertThat(schedule.apply(1L))
        .hasSizeBetween(35, 85)
        .isEqualTo(schedule.apply(1L))
        .isNotEqualTo(schedule.apply(2L));
  }

  private static String text(PartialResultSet message) {
    return message.getValuesList().stream().map(Cells::text).collect(Collectors.joining(","))
        + (message.getChunkedValue() ? " more" : "")
        + (message.getResumeToken().isEmpty() ? "" : " token")
        + (message.getLast() ? " last" : "");
  }
}
