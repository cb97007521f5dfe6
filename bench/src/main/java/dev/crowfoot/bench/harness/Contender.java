package dev.crowfoot.bench.harness;

import dev.crowfoot.bench.worker.Worker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A driver's worker, and the proxy that it goes through, if any. The CPU of both counts. */
final class Contender implements AutoCloseable {
  private final Child worker;
  private final @Nullable Child proxy;

  private Contender(String driver, ProcessBuilder worker, @Nullable Child proxy)
      throws IOException {
    this.worker = new Child(driver, worker);
    this.proxy = proxy;
  }

  static Contender start(String driver, List<String> jvmOptions, Commands commands, int port)
      throws IOException {
    return switch (driver) {
      case "crowfoot-go" -> {
        String socket = socketDirectory().resolve("crowfoot").toString();
        Child server =
            new Child(
                "crowfoot-serve",
                commands.crowfoot(driver, "serve", "--socket", socket, Commands.dsn(port)));
        while (!server.readLine().startsWith("crowfoot ready")) {
          // JFR announces a recording on standard output.
        }
        String dsn = Commands.dsn(port) + ";socket=" + socket;
        yield new Contender(driver, Commands.goWorker("crowfoot", dsn, port), server);
      }
      case "go-sql-spanner" -> {
        String dsn = Commands.dsn(port) + ";decode_numeric_to_string=true";
        yield new Contender(driver, Commands.goWorker("spanner", dsn, port), null);
      }
      case "pgadapter" -> {
        Path directory = socketDirectory();
        int ownPort = freePort();
        Child adapter = new Child("pgadapter-proxy", commands.pgAdapter(port, directory, ownPort));
        String dsn = "host=" + directory + " port=" + ownPort + " user=u dbname=pg sslmode=disable";
        yield new Contender(driver, Commands.goWorker("pgx", dsn, port), adapter);
      }
      default ->
          new Contender(driver, commands.withDriver(driver, jvmOptions, Worker.class, port), null);
    };
  }

  /** Runs a workload for at least so long, with this latency on each call. */
  Sample run(String workload, long millis, Spanner spanner, int latencyMillis) throws IOException {
    spanner.reset(latencyMillis);
    long proxyCpuBefore = proxyCpuNanos();
    double[] figures =
        Arrays.stream(worker.ask(workload + " " + millis).split(" ", -1))
            .mapToDouble(Double::parseDouble)
            .toArray();
    double units = figures[0];
    return new Sample(
        figures[1] / units,
        (figures[2] + (double) (proxyCpuNanos() - proxyCpuBefore)) / units,
        figures[3] / units,
        (double) spanner.reset(0) / units,
        figures[4],
        figures[5]);
  }

  @Override
  public void close() {
    worker.close();
    if (proxy != null) {
      proxy.close();
    }
  }

  private long proxyCpuNanos() {
    return proxy == null ? 0 : proxy.cpuNanos();
  }

  private static Path socketDirectory() throws IOException {
    Path directory = Files.createTempDirectory("crowfoot-bench");
    directory.toFile().deleteOnExit();
    return directory;
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
