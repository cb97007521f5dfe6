package dev.crowfoot.bench.harness;

import dev.crowfoot.bench.harness.Suite.Job;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Runs one suite. The drivers take turns, so a slow spell of the machine hits them all. */
final class Comparison {
  /** Later passes let the compiler settle on code that suits all the workloads. */
  private static final int WARM_UP_PASSES = 2;

  private final Suite suite;
  private final Plan plan;
  private final Spanner spanner;
  private final List<Job> jobs;
  private final Map<String, Contender> contenders = new LinkedHashMap<>();

  Comparison(Suite suite, Plan plan, Spanner spanner) {
    this.suite = suite;
    this.plan = plan;
    this.spanner = spanner;
    this.jobs =
        suite.jobs.stream().filter(job -> plan.includes(suite.title(), job.name())).toList();
  }

  void run() throws IOException {
    List<String> drivers = jobs.stream().flatMap(job -> drivers(job).stream()).distinct().toList();
    try {
      for (String driver : drivers) {
        Contender contender =
            Contender.start(driver, suite.jvmOptions(), new Commands(plan), spanner.port);
        contenders.put(driver, contender);
        warmUp(driver, contender);
      }
      measure().print(suite.title());
    } finally {
      contenders.values().forEach(Contender::close);
    }
  }

  /** Without latency, so that the time goes to running the code. */
  private void warmUp(String driver, Contender contender) throws IOException {
    System.err.println("Warming up " + driver + " for " + suite.title() + ".");
    List<Job> own = jobs.stream().filter(job -> job.drivers().contains(driver)).toList();
    long millis = plan.warmUpSeconds() * 1_000L / own.size() / WARM_UP_PASSES;
    for (int pass = 0; pass < WARM_UP_PASSES; pass++) {
      for (Job job : own) {
        contender.run(job.workload(), millis, spanner, 0);
      }
    }
  }

  private Report measure() throws IOException {
    Report report = new Report();
    for (int round = 0; round < plan.rounds(); round++) {
      for (Job job : jobs) {
        for (String driver : drivers(job)) {
          Contender contender = Objects.requireNonNull(contenders.get(driver));
          report.add(
              job.name() + ", per " + job.unit(),
              driver,
              contender.run(job.workload(), Plan.ROUND_MILLIS, spanner, suite.latencyMillis));
        }
      }
    }
    return report;
  }

  private List<String> drivers(Job job) {
    return job.drivers().stream().filter(plan::includesDriver).toList();
  }
}
