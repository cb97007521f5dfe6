package dev.crowfoot.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.crowfoot.server.client.SocketClient;
import dev.crowfoot.server.internal.protocol.Frames;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
class SocketFileTest {
  @TempDir Path directory;

  @Test
  void isOpenToItsOwnerAloneAndRemovedAtTheEnd() throws IOException {
    Path path = directory.resolve("new dir/socket");
    try (Server server = start(path)) {
      assertThat(server.address()).isEqualTo("unix:" + path);
      assertThat(server.generatedToken()).isEmpty();
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
          .isEqualTo("rw-------");
    }
    assertThat(path.getParent()).isEmptyDirectory();
  }

  @Test
  void aStaleSocketIsReplacedAndALiveOneIsNot() throws IOException {
    Path path = directory.resolve("socket");
    ServerSocketChannel.open(StandardProtocolFamily.UNIX)
        .bind(UnixDomainSocketAddress.of(path))
        .close();

    try (Server server = start(path)) {
      assertThatIOException().isThrownBy(() -> start(path)).withMessageContaining("another server");
      assertAnswers(server);
    }
  }

  @Test
  void anotherKindOfFileIsNeverReplaced() throws IOException {
    Path path = Files.writeString(directory.resolve("notes"), "keep");

    assertThatIOException().isThrownBy(() -> start(path)).withMessageContaining("not a socket");

    assertThat(path).hasContent("keep");
  }

  @Test
  void aServerLeavesTheSocketOfItsSuccessor() throws IOException {
    Path path = directory.resolve("socket");
    Server old = start(path);
    Files.delete(path);
    try (Server successor = start(path)) {
      old.close();
      assertAnswers(successor);
    }
  }

  @Test
  void aPathThatIsTooLongIsAClearError() {
    Path path = directory.resolve("x".repeat(120));

    assertThatIOException().isThrownBy(() -> start(path)).withMessageContaining("too long");

    assertThat(directory).isEmptyDirectory();
  }

  private static Server start(Path path) throws IOException {
    return Server.builder().socket(path).start();
  }

  private static void assertAnswers(Server server) {
    try (SocketClient client = SocketClient.open(server.address())) {
      assertThat(client.await(client.request(Frames.PING)).message).contains("Startup");
    }
  }
}
