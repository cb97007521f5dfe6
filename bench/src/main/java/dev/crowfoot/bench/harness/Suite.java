package dev.crowfoot.bench.harness;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Workloads that share their processes, and so their warm-up. */
enum Suite {
  JDBC(
      0,
      new Job("scan", "row", "crowfoot", "google", "floor"),
      new Job("scan-rw", "row", "crowfoot", "google"),
      new Job("query", "query", "crowfoot", "google", "floor"),
      new Job("transaction", "transaction", "crowfoot", "google", "floor"),
      new Job("mutations", "10,000", "crowfoot", "google"),
      new Job("batch", "1,000", "crowfoot", "google")),
  LATENCY(
      5,
      new Job("burst-read", "1,000", "crowfoot", "google"),
      new Job("burst-write", "1,000", "crowfoot", "google"),
      new Job("burst-mixed", "1,000", "crowfoot", "google"),
      new Job("low-rate", "statement", "crowfoot", "google"),
      new Job("inline-begin", "transaction", "crowfoot", "google"),
      new Job("explicit-begin", "transaction", "crowfoot"),
      new Job("queued-updates", "100", "crowfoot", "google")),
  CONCURRENCY(
      5,
      new Job("concurrent-client", "5,000", "google"),
      new Job("concurrent", "5,000", "crowfoot", "google")),
  SOCKET(
      0,
      new Job("go-scan", "row", "crowfoot-go", "go-sql-spanner", "pgadapter"),
      new Job("go-query", "query", "crowfoot-go", "go-sql-spanner", "pgadapter", "crowfoot"),
      new Job("go-transaction", "transaction", "crowfoot-go", "go-sql-spanner", "pgadapter")),
  SCALING(
      0,
      new Job("rows-100k", "row", "crowfoot"),
      new Job("rows-1m", "row", "crowfoot"),
      new Job("rows-10m", "row", "crowfoot"),
      new Job("rows-10m-rw", "row", "crowfoot"));

  static final String STARTUP = "startup";
  static final String MICRO = "micro";

  final int latencyMillis;

  @SuppressWarnings("ImmutableEnumChecker") // Made by List.of.
  final List<Job> jobs;

  Suite(int latencyMillis, Job... jobs) {
    this.latencyMillis = latencyMillis;
    this.jobs = List.of(jobs);
  }

  /** A workload, what its figures are given per, and who runs it. */
  record Job(String name, String unit, List<String> drivers) {
    Job(String name, String unit, String... drivers) {
      this(name, unit, List.of(drivers));
    }

    /** Returns the name that the workers know it by. */
    String workload() {
      return name.replaceFirst("^go-", "");
    }
  }

  /** Returns all that may be asked for by name. */
  static List<String> names() {
    return Stream.of(
            Stream.of(values()).map(Suite::title),
            Stream.of(STARTUP, MICRO),
            allJobs().map(Job::name))
        .flatMap(names -> names)
        .toList();
  }

  static List<String> drivers() {
    return Stream.concat(allJobs().flatMap(job -> job.drivers().stream()), Stream.of("command"))
        .distinct()
        .toList();
  }

  String title() {
    return name().toLowerCase(Locale.ROOT);
  }

  List<String> jvmOptions() {
    return this == SCALING ? List.of("-Xmx64m") : List.of();
  }

  private static Stream<Job> allJobs() {
    return Stream.of(values()).flatMap(suite -> suite.jobs.stream());
  }
}
