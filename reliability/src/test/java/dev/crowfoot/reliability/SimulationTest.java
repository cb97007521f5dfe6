package dev.crowfoot.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.testkit.SpannerExtension;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Moves money under seeded faults, through every way into the driver. By default it runs fixed
 * seeds; docs/testing.md has the properties that make it run for longer.
 */
class SimulationTest {
  private static final int FIXED_SEEDS = 8;
  private static final int DATABASES_AT_ONCE =
      Integer.getInteger("simulation.databases", 3 * Runtime.getRuntime().availableProcessors());
  private static final long FIRST_SEED = Long.getLong("simulation.seed", 1);
  private static final long TRANSACTIONS = Long.getLong("simulation.transactions", 0);
  private static final long SECONDS = Long.getLong("simulation.seconds", 0);
  private static final boolean ONE_SEED =
      Long.getLong("simulation.seed") != null && TRANSACTIONS == 0 && SECONDS == 0;

  private final Tally tally = new Tally();
  private final AtomicLong nextSeed = new AtomicLong(FIRST_SEED);
  private final Queue<AssertionError> failures = new ConcurrentLinkedQueue<>();
  private final long start = System.nanoTime();

  @Test
  @Timeout(value = 365, unit = TimeUnit.DAYS)
  void nothingIsLostAppliedTwiceOrLeftOpen() throws Exception {
    SpannerExtension.requireEmulator();
    ExecutorService threads = Executors.newCachedThreadPool(SimulationTest::daemon);
    try {
      Callable<Object> lane = Executors.callable(() -> runSeeds(threads));
      for (Future<Object> done : threads.invokeAll(Collections.nCopies(DATABASES_AT_ONCE, lane))) {
        done.get();
      }
    } finally {
      threads.shutdownNow();
    }
    System.out.printf(
        "%s%n%d transactions in %.1f s: %.0f a second%n",
        tally, tally.get("transactions"), seconds(), tally.get("transactions") / seconds());
    if (!failures.isEmpty()) {
      AssertionError first = failures.remove();
      failures.forEach(first::addSuppressed);
      throw first;
    }
    assertThat(driverThreadsAfterAWhile()).as("threads left over").isEmpty();
    if (!ONE_SEED) {
      checkCoverage();
    }
  }

  private void runSeeds(ExecutorService threads) {
    for (long seed = nextSeed.getAndIncrement(); wants(seed); seed = nextSeed.getAndIncrement()) {
      try {
        new Round(seed, tally, threads).run();
      } catch (AssertionError e) {
        failures.add(e);
      }
      if (seed % 50 == 0) {
        System.out.printf(
            "Seed %d: %d transactions in %.0f s%n", seed, tally.get("transactions"), seconds());
      }
    }
  }

  private boolean wants(long seed) {
    if (!failures.isEmpty()) {
      return false;
    }
    if (TRANSACTIONS > 0 || SECONDS > 0) {
      return tally.get("transactions") < TRANSACTIONS || seconds() < SECONDS;
    }
    return seed < FIRST_SEED + (ONE_SEED ? 1 : FIXED_SEEDS);
  }

  /** A run in which nothing commits, or nothing goes wrong, would prove nothing. */
  private void checkCoverage() {
    assertThat(tally.get("outcome COMMITTED")).isGreaterThan(tally.get("transactions") / 2);
    for (Client.Kind client : Round.CLIENTS) {
      assertThat(tally.get("committed " + client + " REPLAYED"))
          .as("commits through %s", client)
          .isPositive();
    }
    assertThat(
            List.of(
                "fail(ABORTED)",
                "fail(UNAVAILABLE)",
                "cutAt(UNAVAILABLE)",
                "cutAt(ABORTED)",
                "expireSession()",
                "commitRetry()"))
        .allMatch(fault -> tally.get("fault " + fault) > 0);
    assertThat(List.of("BRANCH", "BAD_SQL", "DUPLICATE_KEY"))
        .allMatch(opening -> tally.get("went on after " + opening) > 0);
    assertThat(tally.get("outcome UNKNOWN")).isPositive();
  }

  private double seconds() {
    return (System.nanoTime() - start) / 1e9;
  }

  private static List<String> driverThreadsAfterAWhile() throws InterruptedException {
    List<Thread> threads =
        Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> thread.getName().matches("(crowfoot|grpc)-(?!emulator).*"))
            .toList();
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(10);
    for (Thread thread : threads) {
      TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
    }
    return threads.stream().filter(Thread::isAlive).map(Thread::getName).toList();
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "simulation");
    thread.setDaemon(true);
    return thread;
  }
}
