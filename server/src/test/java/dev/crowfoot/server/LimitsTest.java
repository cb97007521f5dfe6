package dev.crowfoot.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.server.client.Reply;
import dev.crowfoot.server.client.SocketClient;
import dev.crowfoot.server.internal.protocol.FrameWriter;
import dev.crowfoot.server.internal.protocol.Frames;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.TestDatabase;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A malformed frame or a breach of a limit gets a Status and ends that socket alone. */
class LimitsTest {
  private static final String EXECUTE_HEAD = "00 00000000 01000000 78 01000000 00000000";

  @RegisterExtension final Served served = new Served();

  @Test
  void eachMalformedFrameEndsOnlyItsOwnSocket() {
    served.scripted();
    SocketClient bystander = served.connect();

    assertMalformed("no request of type 127", "7f 09000000 00000000");
    assertMalformed("no request of type 128", "80 09000000 00000000");
    assertMalformed("id 0", "0a 00000000 00000000");
    assertMalformed("only once", "01 09000000 00000000");
    assertMalformed("payload of 0 bytes", "06 09000000 01000000 00");
    assertMalformed("payload of 4 bytes", "12 09000000 00000000");
    assertMalformed("ends before", frame(Frames.BEGIN, "ffffffff"));
    assertMalformed("ends before", frame(Frames.DESCRIBE, "00 ffffff7f"));
    assertMalformed("goes on after", frame(Frames.BEGIN, "00000000 00"));
    assertMalformed("unknown flag", frame(Frames.MUTATE, "02 00000000"));
    assertMalformed("mutation of kind 6", frame(Frames.MUTATE, "00 01000000 06"));
    assertMalformed("UTF-8", frame(Frames.DESCRIBE, "00 03000000 eda080 00000000 00000000"));
    assertMalformed("0 or 1", parameter("02 02"));
    assertMalformed("tag 12", parameter("0c 00"));
    assertMalformed("tag 0", parameter("08 00 00"));
    assertMalformed("tag 127", parameter("08 7f 00"));
    assertMalformed("cannot be NULL", parameter("7f 00"));
    assertMalformed("nanoseconds", parameter("04 01 0000000000000000 00ca9a3b"));

    assertThat(bystander.run("SELECT 1").rows).containsExactly(List.of(1L));
  }

  @Test
  void aMalformedFrameRollsBack() {
    TestDatabase db = served.scripted().answer("UPDATE", Answer.count(1));
    SocketClient client = served.connect();
    client.begin();
    client.run("UPDATE t SET v = 1 WHERE TRUE");

    client.request(0x7F);
    client.request(Frames.COMMIT);

    assertEnds(client, ErrorCode.INVALID_ARGUMENT, "Malformed");
    db.await("Rollback");
    assertThat(db.calls("Commit")).isEmpty();
  }

  @Test
  void startupComesFirstAndIsSmall() {
    served.scripted();
    assertEnds(send(served.open(), "0a 01000000 00000000"), ErrorCode.INVALID_ARGUMENT, "first");
    assertEnds(send(served.open(), "01 01000000 01001000"), ErrorCode.RESOURCE_EXHAUSTED, "1 MiB");
    String versionZero = frame(Frames.STARTUP, "0000 00000000 00000000");
    assertEnds(send(served.open(), versionZero), ErrorCode.INVALID_ARGUMENT, "start at 1");
  }

  @Test
  void aFrameThatIsTooLargeIsRefusedFromItsHeader() {
    served.scripted();
    for (String length : List.of("01000008", "ffffffff")) {
      SocketClient client = send(served.connect(), "02 09000000" + length);
      assertEnds(client, ErrorCode.RESOURCE_EXHAUSTED, "128 MiB");
    }
  }

  @Test
  void typesNestAHundredDeepAndNoMore() {
    served.scripted();
    SocketClient within = send(served.connect(), parameter("08".repeat(100) + "02 00"));
    assertThat(within.await(9).isFatal()).isFalse();

    SocketClient beyond = send(served.connect(), parameter("08".repeat(101) + "02 00"));
    assertEnds(beyond, ErrorCode.RESOURCE_EXHAUSTED, "100 levels");
  }

  @Test
  void openRequestsAreLimitedAndTheirIdsDistinct() {
    TestDatabase db = served.scripted();
    SocketClient within = served.connect();
    SocketClient beyond = served.connect();
    SocketClient repeating = served.connect();
    Gate gate = db.on("ExecuteStreamingSql").times(3).hold();
    int held = 0;
    for (SocketClient client : List.of(within, beyond, repeating)) {
      held = client.execute("SELECT 1");
      client.flush();
    }
    gate.await(3);
    int last = 0;
    for (int open = 1; open < Frames.MAX_OPEN_REQUESTS; open++) {
      last = within.request(Frames.PING);
      beyond.request(Frames.PING);
    }
    within.flush();
    beyond.request(Frames.PING);
    repeating.signal(Frames.PING, held);

    assertEnds(beyond, ErrorCode.RESOURCE_EXHAUSTED, "4096 requests");
    assertEnds(repeating, ErrorCode.INVALID_ARGUMENT, "used again");
    gate.release();
    within.await(last).orThrow();
  }

  @Test
  void aClientThatNeverReadsCannotMakeRepliesPileUp() {
    served.scripted();
    SocketClient client = served.connect();
    SocketClient pacer = served.connect();
    for (int round = 0; round < 60; round++) {
      for (int i = 0; i < 500; i++) {
        client.request(Frames.PING);
      }
      client.flush();
      pacer.await(pacer.request(Frames.PING));
    }

    Reply status = client.awaitFatal();
    assertThat(status.code).isEqualTo(ErrorCode.RESOURCE_EXHAUSTED);
    assertThat(status.message).containsAnyOf("does not read", "4096 requests");
  }

  @Test
  void connectionsAreLimitedAndAClosedOneMakesRoom() {
    served.scripted(builder -> builder.maxConnections(2));
    SocketClient first = served.connect();
    served.connect();

    assertEnds(served.open(), ErrorCode.RESOURCE_EXHAUSTED, "2 connections");

    first.await(first.request(Frames.CLOSE));
    assertThat(first.isAtEnd()).isTrue();
    assertThat(served.connect().run("SELECT 1").rows).hasSize(1);
  }

  @Test
  void startupMustArriveInTime() {
    served.scripted(builder -> builder.startupTimeout(Duration.ofMillis(50)));

    assertEnds(send(served.open(), "01 01000000"), ErrorCode.RESOURCE_EXHAUSTED, "No Startup");
  }

  private void assertMalformed(String problem, String hex) {
    Reply status = assertEnds(send(served.connect(), hex), ErrorCode.INVALID_ARGUMENT, problem);
    assertThat(status.sqlState).isEqualTo("08P01");
  }

  private static Reply assertEnds(SocketClient client, ErrorCode code, String problem) {
    Reply status = client.awaitFatal();
    assertThat(status.message).contains(problem);
    assertThat(status.code).isEqualTo(code);
    assertThat(client.isAtEnd()).isTrue();
    return status;
  }

  private static SocketClient send(SocketClient client, String hex) {
    byte[] bytes = HexFormat.of().parseHex(hex.replace(" ", ""));
    client.write(bytes, bytes.length);
    return client;
  }

  /** An Execute whose one parameter is this value. */
  private static String parameter(String value) {
    return frame(Frames.EXECUTE, EXECUTE_HEAD + value + "00000000");
  }

  private static String frame(int type, String payload) {
    FrameWriter out = new FrameWriter();
    out.u8(type).i32(9).bytes(HexFormat.of().parseHex(payload.replace(" ", "")));
    return HexFormat.of().formatHex(out.array(), 0, out.size());
  }
}
