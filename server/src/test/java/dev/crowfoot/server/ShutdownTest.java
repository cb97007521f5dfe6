package dev.crowfoot.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.server.client.Reply;
import dev.crowfoot.server.client.SocketClient;
import dev.crowfoot.server.internal.protocol.Frames;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.TestDatabase;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class ShutdownTest {
  private static final String UPDATE = "UPDATE t SET v = 'x' WHERE k = 1";

  @RegisterExtension final Served served = new Served();
  @TempDir Path directory;

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void sigtermLetsATransactionFinishAndThenExits() throws Exception {
    TestDatabase db = served.otherDatabase().answer("UPDATE", Answer.count(1));
    try (ChildServer server = ChildServer.shared(directory, db.url());
        SocketClient idle = server.connect("");
        SocketClient busy = server.connect("")) {
      assertThat(server.token).isEqualTo("-");
      assertThat(server.socket()).isEqualTo(directory.resolve("crowfoot.sock"));
      busy.begin();
      busy.run(UPDATE);

      server.process.toHandle().destroy();

      assertShutDown(idle);
      assertThat(server.socket()).doesNotExist();
      busy.run(UPDATE);
      assertThat(busy.await(busy.request(Frames.COMMIT)).orThrow().commitTimestamp).isNotNull();
      assertShutDown(busy);
      assertThat(server.awaitExit()).isZero();
    }
  }

  @Test
  void whatOutlastsTheDrainIsRolledBack() {
    TestDatabase db = served.scripted().answer("UPDATE", Answer.count(1));
    SocketClient client = served.connect();
    client.begin();
    client.run(UPDATE);

    served.server.drain(Duration.ofMillis(10));

    assertThat(db.calls()).endsWith("Rollback");
    assertShutDown(client);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aPrivateServerIgnoresCtrlCAndEndsWhenItsParentIsKilled() throws Exception {
    TestDatabase db = served.otherDatabase().answer("UPDATE", Answer.count(1));
    try (ChildServer parent = ChildServer.underParent(directory);
        SocketClient client = parent.connect(db.url())) {
      ProcessHandle server = parent.process.children().findFirst().orElseThrow();
      try {
        Process ctrlC = new ProcessBuilder("sh", "-c", "kill -INT " + server.pid()).start();
        assertThat(ctrlC.waitFor()).isZero();
        client.begin();
        client.run(UPDATE);

        parent.process.toHandle().destroyForcibly();

        assertShutDown(client);
        server.onExit().get(30, TimeUnit.SECONDS);
        assertThat(db.calls()).endsWith("Rollback");
        assertThat(directory).isEmptyDirectory();
      } finally {
        server.destroyForcibly();
      }
    }
  }

  private static void assertShutDown(SocketClient client) {
    Reply status = client.awaitFatal();
    assertThat(status.code).isEqualTo(ErrorCode.UNAVAILABLE);
    assertThat(client.isAtEnd()).isTrue();
  }
}
