package dev.crowfoot.bench.worker;

import static dev.crowfoot.bench.data.Checksum.verify;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntPredicate;

/** The workloads that are plain JDBC. A subclass adds those that need the driver's own API. */
abstract class JdbcDriver implements Driver {
  private static final int BURST_THREADS = 100;
  private static final int BURST_TURNS = 10;
  private static final int PAUSE_MILLIS = 10;

  final String url;
  final Jdbc autocommit;
  final Jdbc transactional;

  JdbcDriver(int port) throws SQLException {
    url = Jdbc.url(port);
    autocommit = new Jdbc(url);
    transactional = new Jdbc(url);
    transactional.connection.setAutoCommit(false);
  }

  abstract Workload openOwn(String workload) throws Exception;

  @Override
  public final Workload open(String workload) throws Exception {
    return switch (workload) {
      case "scan" -> new Scan(autocommit, SCAN_ROWS);
      case "scan-rw" -> new Scan(transactional, SCAN_ROWS);
      case "rows-100k" -> new WeighedScan(autocommit, SCAN_ROWS / 10);
      case "rows-1m" -> new WeighedScan(autocommit, SCAN_ROWS);
      case "rows-10m" -> new WeighedScan(autocommit, SCAN_ROWS * 10);
      case "rows-10m-rw" -> new WeighedScan(transactional, SCAN_ROWS * 10);
      case "query" -> each(autocommit::lookUp);
      case "transaction", "inline-begin" -> each(transactional::transaction);
      case "batch" -> each(transactional::batch);
      case "burst-read" -> new Burst(url, thread -> false);
      case "burst-write" -> new Burst(url, thread -> true);
      case "burst-mixed" -> new Burst(url, thread -> thread % 2 == 0);
      case "low-rate" -> new LowRate(autocommit);
      default -> openOwn(workload);
    };
  }

  /** Makes a workload whose unit is one step. */
  static Workload each(Step step) {
    return turn -> {
      step.run(turn);
      return 1;
    };
  }

  interface Step {
    void run(long turn) throws Exception;
  }

  private static class Scan implements Workload {
    final Jdbc jdbc;
    final int rows;
    private final long checksum;

    Scan(Jdbc jdbc, int rows) {
      this.jdbc = jdbc;
      this.rows = rows;
      this.checksum = Expected.scan(rows);
    }

    @Override
    public int run(long turn) throws SQLException {
      verify("rows", checksum, jdbc.scan(rows));
      end();
      return rows;
    }

    void end() throws SQLException {
      if (!jdbc.connection.getAutoCommit()) {
        jdbc.connection.commit();
      }
    }
  }

  private static final class WeighedScan extends Scan {
    WeighedScan(Jdbc jdbc, int rows) {
      super(jdbc, rows);
    }

    @Override
    public long liveBytes() throws SQLException {
      long live = jdbc.liveBytesInScan(rows);
      end();
      return live;
    }
  }

  /** Many threads at once, each with a connection of its own. */
  private static final class Burst implements Workload {
    private final ExecutorService threads = Executors.newFixedThreadPool(BURST_THREADS);
    private final List<Jdbc> connections = new ArrayList<>();
    private final List<Callable<Jdbc>> tasks = new ArrayList<>();

    Burst(String url, IntPredicate writes) throws Exception {
      for (int thread = 0; thread < BURST_THREADS; thread++) {
        Jdbc jdbc = new Jdbc(url);
        Step step = writes.test(thread) ? place -> jdbc.update(1, place) : jdbc::lookUp;
        long first = (long) thread * BURST_TURNS;
        connections.add(jdbc);
        tasks.add(
            () -> {
              for (int i = 0; i < BURST_TURNS; i++) {
                step.run(first + i);
              }
              return jdbc;
            });
        // Each submission starts a thread, until the pool is full.
        threads.submit(() -> {}).get();
      }
    }

    @Override
    public int run(long turn) throws Exception {
      for (Future<Jdbc> done : threads.invokeAll(tasks)) {
        done.get();
      }
      return 1;
    }

    @Override
    public void close() throws SQLException {
      threads.shutdown();
      for (Jdbc jdbc : connections) {
        jdbc.close();
      }
    }
  }

  /** Four reads and a write, with a pause before each in which the driver's threads fall idle. */
  private static final class LowRate implements Workload {
    private static final int STEPS = 5;

    private final Jdbc jdbc;
    private long pausedNanos;

    LowRate(Jdbc jdbc) {
      this.jdbc = jdbc;
    }

    @Override
    public int run(long turn) throws Exception {
      for (int step = 1; step < STEPS; step++) {
        pause();
        jdbc.lookUp(turn + step);
      }
      pause();
      jdbc.update(1, turn);
      return STEPS;
    }

    @Override
    public long pausedNanos() {
      return pausedNanos;
    }

    private void pause() throws InterruptedException {
      long start = System.nanoTime();
      Thread.sleep(PAUSE_MILLIS);
      pausedNanos += System.nanoTime() - start;
    }
  }
}
