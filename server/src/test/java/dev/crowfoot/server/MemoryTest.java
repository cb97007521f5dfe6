package dev.crowfoot.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.Value;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Type;
import dev.crowfoot.server.client.Reply;
import dev.crowfoot.server.client.SocketClient;
import dev.crowfoot.server.client.SocketClient.Typed;
import dev.crowfoot.server.internal.protocol.FrameWriter;
import dev.crowfoot.server.internal.protocol.Frames;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Backend;
import dev.crowfoot.testkit.Call;
import dev.crowfoot.testkit.Cuts;
import dev.crowfoot.testkit.SqlDialect;
import dev.crowfoot.testkit.TestDatabase;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One server with 128 MB, which exits at its first OutOfMemoryError. */
class MemoryTest {
  private static final int CELL_BYTES = 64 << 10;
  private static final int ROWS_IN_A_GIGABYTE = (1 << 30) / CELL_BYTES;

  private static TestDatabase db;
  private static ChildServer server;

  @BeforeAll
  static void start(@TempDir Path directory) throws IOException {
    db = TestDatabase.open(Backend.SCRIPTED, SqlDialect.GOOGLE_SQL);
    server = ChildServer.shared(directory, db.url());
  }

  @AfterAll
  static void stop() {
    server.close();
    db.close();
  }

  @Test
  void holdsTwoThousandIdleConnectionsAndAGigabyteForASlowClient() {
    // Encoded once, or making the rows would take longer than serving them.
    Value cell =
        Value.newBuilder()
            .setStringValueBytes(ByteString.copyFromUtf8("x".repeat(CELL_BYTES)))
            .build();
    db.cuts(Cuts.rows(4));
    db.answer(
        "FROM big",
        Answer.rows("k INT64, v STRING").generate(ROWS_IN_A_GIGABYTE, k -> List.of(k, cell)));
    List<SocketClient> idle = new ArrayList<>();
    try (SocketClient slow = server.connect("")) {
      // With all the credit there is, only the socket's own back-pressure holds the rows.
      int query = slow.execute(0, -1, "SELECT * FROM big");
      Reply reply = slow.await(query, sofar -> sofar.columns != null);
      Call stream = db.await("ExecuteStreamingSql");

      // It reads nothing for as long as all this takes.
      for (int i = 0; i < 2000; i++) {
        idle.add(server.connect(""));
      }
      assertThat(stream.messagesSent()).isLessThan(ROWS_IN_A_GIGABYTE / 4 / 16);

      long next = 0;
      while (!reply.ended) {
        slow.await(query, sofar -> !sofar.rows.isEmpty());
        for (List<Object> row : reply.rows) {
          assertThat(row.get(0)).isEqualTo(next++);
        }
        reply.rows.clear();
      }
      assertThat(next).isEqualTo(ROWS_IN_A_GIGABYTE);
      assertThat(reply.orThrow().rowBytes).isGreaterThan(1 << 30);
      idle.forEach(client -> client.await(client.request(Frames.PING)).orThrow());
    } finally {
      idle.forEach(SocketClient::close);
    }
  }

  @Test
  void takesNoMemoryOnTheWordOfALength() {
    FrameWriter promise = new FrameWriter().u8(Frames.EXECUTE).i32(9).i32(Frames.MAX_PAYLOAD_BYTES);
    promise.u8(0);
    List<SocketClient> promising = new ArrayList<>();
    try (SocketClient other = server.connect("")) {
      for (int i = 0; i < 20; i++) {
        promising.add(server.connect(""));
        promising.get(i).write(promise.array(), promise.size());
      }
      assertThat(other.run("SHOW VARIABLE READONLY").rows).containsExactly(List.of(false));
    } finally {
      promising.forEach(SocketClient::close);
    }
  }

  @Test
  void refusesARequestThatWouldNotFitAndKeepsServing() {
    db.answer("UPDATE t", Answer.count(1));
    Typed manyNulls = new Typed(Type.array(Type.INT64), Collections.nCopies(2_000_000, null));
    for (Object tooLarge : List.of(new Typed(Type.BYTES, new byte[20 << 20]), manyNulls)) {
      try (SocketClient client = server.connect("")) {
        client.execute("UPDATE t SET v = ? WHERE TRUE", tooLarge);
        Reply status = client.awaitFatal();
        assertThat(status.code).isEqualTo(ErrorCode.RESOURCE_EXHAUSTED);
        assertThat(status.message).contains("too little memory");
      }
    }
    try (SocketClient client = server.connect("")) {
      // Together these are over the bound, so each must give its memory back.
      for (int i = 0; i < 4; i++) {
        assertThat(client.run("UPDATE t SET v = ? WHERE TRUE", "x".repeat(5 << 20)).count)
            .isEqualTo(1);
      }
    }
  }
}
