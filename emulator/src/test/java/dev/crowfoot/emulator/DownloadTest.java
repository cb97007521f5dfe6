package dev.crowfoot.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DownloadTest {
  private final List<String> requests = new CopyOnWriteArrayList<>();
  @TempDir private Path directory;
  private Machines machines;
  private HttpServer server;

  @BeforeEach
  void setUp() throws IOException {
    server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.start();
    machines = new Machines(directory);
    machines.releases = "http://127.0.0.1:" + server.getAddress().getPort() + "/releases";
  }

  @AfterEach
  void tearDown() {
    server.stop(0);
  }

  @Test
  void downloadsOnceWithAProgressBar() throws IOException {
    serve(200, archiveOf("emulator_main"), 0);

    Installation first = Locator.locate(machines.of("Linux", "aarch64"));
    Installation second = Locator.locate(machines.of("Linux", "aarch64"));

    Path program = ((Installation.Binary) first).program();
    assertThat(second).isEqualTo(first);
    assertThat(program).isExecutable().hasContent("the program");
    assertThat(cachedFiles()).containsExactly(program);
    assertThat(requests)
        .containsExactly("/releases/1.5.51/cloud-spanner-emulator_linux_arm64-1.5.51.tar.gz");
    assertThat(machines.progress()).contains("Downloading", "#".repeat(40) + "\n");
  }

  @Test
  void reportsTheServersRefusal() throws IOException {
    serve(404, new byte[1], 0);
    assertFailsAndKeepsNothing("HTTP 404");
  }

  @Test
  void keepsNothingOfADownloadThatBreaksOff() throws IOException {
    serve(200, archiveOf("emulator_main"), 100);
    assertFailsAndKeepsNothing("could not be downloaded");
  }

  @Test
  void keepsNothingOfAFileThatIsNoArchive() throws IOException {
    serve(200, new byte[] {'<', 'h', 't', 'm', 'l', '>'}, 0);
    assertFailsAndKeepsNothing("tar");
  }

  @Test
  void refusesAnArchiveWithoutTheProgram() throws IOException {
    serve(200, archiveOf("gateway_main"), 0);
    assertFailsAndKeepsNothing("holds no emulator_main");
  }

  @Test
  void namesAProcessorThatHasNoRelease() {
    assertThatThrownBy(() -> Locator.locate(machines.of("Linux", "riscv64")))
        .hasMessageContaining("no release for riscv64");
  }

  private void assertFailsAndKeepsNothing(String reason) throws IOException {
    assertThatThrownBy(() -> Locator.locate(machines.linux()))
        .isInstanceOf(EmulatorNotFoundException.class)
        .hasMessageContaining(reason)
        .satisfies(e -> assertThat(e.getMessage()).hasLineCount(3));
    assertThat(requests).hasSize(1);
    assertThat(cachedFiles()).isEmpty();
  }

  private void serve(int status, byte[] body, int missingBytes) {
    server.createContext(
        "/",
        exchange -> {
          requests.add(exchange.getRequestURI().getPath());
          exchange.sendResponseHeaders(status, body.length + missingBytes);
          exchange.getResponseBody().write(body);
          exchange.getResponseBody().flush();
          exchange.getResponseBody().close();
        });
  }

  private byte[] archiveOf(String name) throws IOException {
    Files.writeString(directory.resolve(name), "the program");
    Path archive = directory.resolve("release.tar.gz");
    Programs.run(
        Duration.ofSeconds(30),
        "tar",
        "-czf",
        archive.toString(),
        "-C",
        directory.toString(),
        name);
    return Files.readAllBytes(archive);
  }

  private List<Path> cachedFiles() throws IOException {
    try (Stream<Path> files = Files.walk(machines.home)) {
      return files.filter(Files::isRegularFile).toList();
    }
  }
}
