package dev.crowfoot.bench.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import javax.management.JMException;

/**
 * A driver's process. For each line {@code WORKLOAD MILLIS} it repeats that workload for at least
 * so long, and answers {@code UNITS WALL_NANOS CPU_NANOS ALLOCATED_BYTES THREADS LIVE_BYTES}.
 */
public final class Worker {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private long turn;

  private Worker() {}

  /** Takes the driver's name and the server's port. */
  public static void main(String[] arguments) {
    try {
      new Worker().serve(driver(arguments[0], Integer.parseInt(arguments[1])));
      System.exit(0);
    } catch (Exception | Error e) {
      System.getLogger("bench").log(System.Logger.Level.ERROR, arguments[0] + " failed.", e);
      System.exit(1);
    }
  }

  /** Only the one that is named is on the class path. */
  private static Driver driver(String name, int port) throws Exception {
    return switch (name) {
      case "crowfoot" -> new CrowfootApis(port);
      case "google" -> new GoogleApis(port);
      case "floor" -> new Floor(port);
      default -> throw new IllegalArgumentException("There is no driver " + name + ".");
    };
  }

  private void serve(Driver driver) throws Exception {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      String[] words = line.split(" ", 2);
      Workload workload = driver.open(words[0]);
      String figures = measure(workload, Long.parseLong(words[1]));
      workload.close();
      System.out.println(figures);
    }
  }

  private String measure(Workload workload, long millis) throws Exception {
    THREADS.resetPeakThreadCount();
    long allocatedBefore = allocatedBytes();
    long cpuBefore = cpuNanos();
    long start = System.nanoTime();
    long units = 0;
    long elapsed;
    do {
      units += workload.run(turn++);
      elapsed = System.nanoTime() - start;
    } while (elapsed < TimeUnit.MILLISECONDS.toNanos(millis));
    return LongStream.of(
            units,
            elapsed - workload.pausedNanos(),
            cpuNanos() - cpuBefore,
            allocatedBytes() - allocatedBefore,
            THREADS.getPeakThreadCount(),
            workload.liveBytes())
        .mapToObj(Long::toString)
        .collect(Collectors.joining(" "));
  }

  /** Of the whole process: the network threads, the collector and the compiler count too. */
  private static long cpuNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
  }

  /** By name, because the getter, which counts threads that have ended too, is from Java 21. */
  private static long allocatedBytes() throws JMException {
    return (Long)
        ManagementFactory.getPlatformMBeanServer()
            .getAttribute(THREADS.getObjectName(), "TotalThreadAllocatedBytes");
  }
}
