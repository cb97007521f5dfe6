package dev.crowfoot.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.server.client.SocketClient;
import dev.crowfoot.server.internal.ServerProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A server in a JVM of its own, with 128 MB of heap and as much direct memory. */
final class ChildServer implements AutoCloseable {
  final Process process;
  final String token;
  final String address;

  private ChildServer(Path directory, List<String> command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().put("XDG_RUNTIME_DIR", directory.toString());
    process = builder.start();
    String[] ready = String.valueOf(process.inputReader(UTF_8).readLine()).split(" ", 4);
    assertThat(ready).startsWith("crowfoot", "ready");
    token = ready[2];
    address = ready[3];
  }

  /** Serves one database on the default socket, which is in {@code directory}. */
  static ChildServer shared(Path directory, String url) throws IOException {
    return new ChildServer(directory, java(directory, url));
  }

  /**
   * Starts a private server under a parent. {@link #process} is that parent, and the only holder of
   * the server's standard input.
   */
  static ChildServer underParent(Path directory) throws IOException {
    return new ChildServer(directory, java(directory, "parent"));
  }

  SocketClient connect(String connectionString) {
    return SocketClient.connect(address, connectionString, token);
  }

  Path socket() {
    return Path.of(address.substring("unix:".length()));
  }

  int awaitExit() throws InterruptedException {
    assertThat(process.waitFor(30, TimeUnit.SECONDS)).isTrue();
    return process.exitValue();
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
  }

  private static List<String> java(Path temporary, String argument) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx128m", "-XX:MaxDirectMemorySize=128m", "-XX:+UseSerialGC"));
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+ExitOnOutOfMemoryError"));
    command.add("-Djava.io.tmpdir=" + temporary);
    if (argument.equals("private")) {
      // The JDK's transport, as on macOS and Windows.
      command.add("-Dio.grpc.netty.shaded.io.netty.transport.noNative=true");
    }
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(ChildServer.class.getName(), argument));
    return command;
  }

  public static void main(String[] args) throws Exception {
    switch (args[0]) {
      case "parent" ->
          new ProcessBuilder(java(Path.of(System.getProperty("java.io.tmpdir")), "private"))
              .redirectOutput(ProcessBuilder.Redirect.INHERIT)
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start()
              .waitFor();
      case "private" -> ServerProcess.servePrivately(Server.builder(), System.out);
      default ->
          ServerProcess.serve(
              Server.builder().database(DatabaseOptions.parse(args[0])),
              Duration.ofSeconds(60),
              System.out);
    }
  }
}
