package dev.crowfoot.bench.worker;

/** One way to reach Spanner. */
interface Driver {
  int SCAN_ROWS = 1_000_000;
  int MUTATIONS = 10_000;
  int QUEUED_UPDATES = 100;
  int CONCURRENT_QUERIES = 5_000;

  Workload open(String workload) throws Exception;
}
