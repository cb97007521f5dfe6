package dev.crowfoot.bench.worker;

/** Something to measure. Making one and closing it are not timed. */
interface Workload {
  /**
   * Does the work once and checks the answers.
   *
   * @param turn counts up from run to run, so that the parameters vary
   * @return how many units that was, such as rows
   */
  int run(long turn) throws Exception;

  /** Returns the time that the runs spent pausing on purpose. */
  default long pausedNanos() {
    return 0;
  }

  /** Returns the heap that the work keeps alive, if this workload is about that. */
  default long liveBytes() throws Exception {
    return 0;
  }

  default void close() throws Exception {}
}
