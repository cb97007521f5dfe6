package dev.crowfoot.server.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.crowfoot.server.Server;
import dev.crowfoot.server.internal.net.Tokens;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Runs a server as the whole purpose of a process: its signals, its ready line and its end. */
public final class ServerProcess {
  private static final Duration PRIVATE_DRAIN = Duration.ofSeconds(30);

  /** Completes with the time that clients have to finish. */
  private final CompletableFuture<Duration> stop = new CompletableFuture<>();

  private final Server server;

  private ServerProcess(Server.Builder builder) throws IOException {
    tuneNetty();
    server = builder.start();
  }

  /** Serves until SIGTERM or Ctrl-C, then drains. A second signal cuts the drain short. */
  public static void serve(Server.Builder builder, Duration drain, PrintStream stdout)
      throws IOException {
    ServerProcess process = new ServerProcess(builder);
    Signals.handle("TERM", () -> process.stop(drain));
    Signals.handle("INT", () -> process.stop(drain));
    process.run(process.server.generatedToken().orElse("-"), stdout);
  }

  /** Serves the parent process until it closes our standard input, as it does however it ends. */
  public static void servePrivately(Server.Builder builder, PrintStream stdout) throws IOException {
    // A terminal sends these to the parent too, which decides what they mean.
    Signals.handle("INT", () -> {});
    Signals.handle("HUP", () -> {});
    String token = Tokens.random();
    Path directory = Files.createTempDirectory("crowfoot");
    try {
      builder.socket(directory.resolve("socket")).token(token).allowClientEndpoints();
      ServerProcess process = new ServerProcess(builder);
      Signals.handle("TERM", () -> process.stop(PRIVATE_DRAIN));
      Thread watcher = new Thread(process::stopAtEndOfInput, "crowfoot-parent-watch");
      watcher.setDaemon(true);
      watcher.start();
      process.run(token, stdout);
    } finally {
      Files.deleteIfExists(directory);
    }
  }

  private void run(String token, PrintStream stdout) {
    Runtime.getRuntime().addShutdownHook(new Thread(server::close, "crowfoot-server-exit"));
    // As bytes, because clients read UTF-8 whatever the locale.
    stdout.writeBytes(("crowfoot ready " + token + " " + server.address() + "\n").getBytes(UTF_8));
    stdout.flush();
    server.drain(stop.join());
  }

  private void stop(Duration drain) {
    if (!stop.complete(drain)) {
      server.close();
    }
  }

  private void stopAtEndOfInput() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      System.getLogger("dev.crowfoot").log(System.Logger.Level.DEBUG, "The parent has gone.", e);
    }
    stop(Duration.ZERO);
  }

  /** Spares the start a search of the network interfaces, and each buffer its bookkeeping. */
  private static void tuneNetty() {
    var properties = System.getProperties();
    String netty = "io.grpc.netty.shaded.io.netty.";
    properties.putIfAbsent(netty + "machineId", "00:00:00:00:00:01");
    properties.putIfAbsent(netty + "processId", "1");
    properties.putIfAbsent(netty + "leakDetection.level", "disabled");
  }
}
