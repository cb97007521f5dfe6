package dev.crowfoot.bench.harness;

import java.io.IOException;

/** Runs the benchmarks. Start it with {@code bench/run}, which builds what it needs. */
public final class Main {
  private Main() {}

  /** Takes the options and names that {@code bench/run --help} lists. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Plan plan;
    try {
      plan = Plan.parse(arguments);
    } catch (IllegalArgumentException e) {
      System.err.println("bench: " + e.getMessage());
      System.exit(2);
      return;
    }
    Runtime.getRuntime().addShutdownHook(new Thread(Main::endChildren));
    try (Spanner spanner = new Spanner()) {
      for (Suite suite : Suite.values()) {
        new Comparison(suite, plan, spanner).run();
      }
      if (plan.includes(Suite.STARTUP)) {
        new Startup(plan, spanner).run();
      }
    }
    if (plan.includes(Suite.MICRO)) {
      runJmh(plan);
    }
  }

  private static void runJmh(Plan plan) throws IOException, InterruptedException {
    String options =
        "-bm avgt -tu ns -prof gc -foe true -f 1 -wi 3 -w 1s -r 1s -i " + plan.rounds();
    Process jmh =
        Commands.helper("org.openjdk.jmh.Main", options.split(" ", -1)).inheritIO().start();
    if (jmh.waitFor() != 0) {
      throw new IOException("JMH failed.");
    }
  }

  private static void endChildren() {
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
  }
}
