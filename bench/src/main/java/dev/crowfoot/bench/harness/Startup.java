package dev.crowfoot.bench.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.crowfoot.bench.data.Item;
import dev.crowfoot.bench.data.Sql;
import dev.crowfoot.bench.worker.FirstRow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Times whole processes, from the start of the JVM to its exit after one row. */
final class Startup {
  private static final Path USAGE = Path.of("bench/target/usage");
  private static final Path OUTPUT = Path.of("bench/target/output");
  private static final int PATIENCE_SECONDS = 60;

  /** The command's first run lists its classes, and its second has them archived. */
  private static final int UNTIMED_RUNS = 2;

  private final Plan plan;
  private final Spanner spanner;

  Startup(Plan plan, Spanner spanner) {
    this.plan = plan;
    this.spanner = spanner;
  }

  void run() throws IOException, InterruptedException {
    List<String> drivers =
        Stream.of("crowfoot", "google", "floor", "command").filter(plan::includesDriver).toList();
    if (drivers.contains("command")) {
      archiveClasses();
    }
    Report report = new Report();
    // The first round only fills the file cache.
    for (int round = 0; round <= plan.rounds(); round++) {
      for (String driver : drivers) {
        Sample sample = time(driver);
        if (round > 0) {
          report.add("first row and exit", driver, sample);
        }
      }
    }
    report.print(Suite.STARTUP);
  }

  private void archiveClasses() throws IOException, InterruptedException {
    for (int run = 0; run < UNTIMED_RUNS; run++) {
      time("command");
    }
    for (int waited = 0; isArchiving() && waited < PATIENCE_SECONDS; waited++) {
      TimeUnit.SECONDS.sleep(1);
    }
  }

  private static boolean isArchiving() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("bench/target"), 4)) {
      return files.anyMatch(file -> file.toString().endsWith(".claimed"));
    }
  }

  private Sample time(String driver) throws IOException, InterruptedException {
    ProcessBuilder command = command(driver);
    command.command().addAll(0, List.of("/usr/bin/time", "-f", "%U %S %M", "-o", USAGE.toString()));
    command.redirectErrorStream(true).redirectOutput(OUTPUT.toFile());
    spanner.reset(0);
    long start = System.nanoTime();
    Process process = command.start();
    boolean ended = process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS);
    long wallNanos = System.nanoTime() - start;
    String output = Files.readString(OUTPUT, UTF_8);
    if (!ended
        || process.exitValue() != 0
        || (driver.equals("command") && !output.contains(Item.at(7).email()))) {
      throw new IOException(driver + " did not read its row:\n" + output);
    }
    double[] usage =
        Arrays.stream(Files.readString(USAGE).strip().split(" ", -1))
            .mapToDouble(Double::parseDouble)
            .toArray();
    return new Sample(
        (double) wallNanos,
        (usage[0] + usage[1]) * 1e9,
        0,
        (double) spanner.reset(0),
        0,
        usage[2] * 1024);
  }

  private ProcessBuilder command(String driver) throws IOException {
    Commands commands = new Commands(plan);
    if (!driver.equals("command")) {
      return commands.withDriver(driver, List.of(), FirstRow.class, spanner.port);
    }
    String query = Sql.LOOKUP.replace("?", Long.toString(Item.idAt(7)));
    return commands.crowfoot(driver, Commands.dsn(spanner.port), "-e", query);
  }
}
