package dev.crowfoot.connection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.AsyncRows;
import dev.crowfoot.Connection;
import dev.crowfoot.Database;
import dev.crowfoot.Row;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.SpannerExtension;
import dev.crowfoot.testkit.TestDatabase;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Many connections need neither many threads nor the carriers of virtual ones. */
class ScaleTest {
  private static final int CONNECTIONS = 10_000;

  @RegisterExtension final SpannerExtension spanner = new SpannerExtension();

  @Test
  void tenThousandQueriesInFlightShareAFewThreadsThatEndWithTheDatabase()
      throws InterruptedException {
    TestDatabase db = spanner.scripted();
    Gate gate = db.on("ExecuteStreamingSql(single-use)").always().hold();
    Set<Thread> before = driverThreads();
    Set<Thread> used;
    try (Database database = Database.open(db.url())) {
      List<CompletableFuture<List<Row>>> results =
          Stream.generate(
                  () -> database.connect().async().query("SELECT 1").thenCompose(AsyncRows::toList))
              .limit(CONNECTIONS)
              .toList();
      gate.await(CONNECTIONS);
      used = driverThreads();
      gate.release();
      assertThat(results).allMatch(result -> result.join().get(0).getLong(0) == 1);
      used.addAll(driverThreads());
    }
    used.removeAll(before);
    assertThat(used)
        .hasSizeBetween(1, 2 * Runtime.getRuntime().availableProcessors() + 6)
        .allMatch(Thread::isDaemon);
    for (Thread thread : used) {
      thread.join(20_000);
    }
    assertThat(used).noneMatch(Thread::isAlive);
  }

  @Test
  void tenThousandVirtualThreadsAreNeverPinned(@TempDir Path directory) throws Exception {
    Path java = newestJava();
    TestDatabase db = spanner.scripted().answer("UPDATE", Answer.count(1));
    Path output = directory.resolve("output");
    Process child =
        new ProcessBuilder(
                java.toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                OnVirtualThreads.class.getName(),
                db.url(),
                directory.resolve("pins.jfr").toString())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(child.waitFor(100, TimeUnit.SECONDS)).isTrue();
    } finally {
      child.destroyForcibly();
    }
    assertThat(Files.readString(output)).contains("10000 done, pinned: [control]");
  }

  private static Set<Thread> driverThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("crowfoot-"))
        .collect(Collectors.toCollection(HashSet::new));
  }

  /** Looks beside this JDK, and at the variables that GitHub's runners set. */
  private static Path newestJava() throws IOException {
    List<Path> homes = new ArrayList<>();
    try (Stream<Path> siblings = Files.list(Path.of(System.getProperty("java.home")).getParent())) {
      siblings.forEach(homes::add);
    }
    System.getenv()
        .forEach(
            (name, value) -> {
              if (name.startsWith("JAVA_HOME")) {
                homes.add(Path.of(value));
              }
            });
    Optional<Path> newest =
        homes.stream()
            .filter(home -> version(home) >= 21)
            .max(Comparator.comparing(ScaleTest::version));
    if (newest.isEmpty()) {
      assertThat(System.getenv("CI"))
          .as("CI needs a JDK with virtual threads")
          .isNotEqualTo("true");
      System.err.println("*** SKIPPING the test of virtual threads: found no JDK 21 or later");
      Assumptions.abort();
    }
    return newest.orElseThrow().resolve("bin/java");
  }

  private static int version(Path home) {
    try {
      return Files.readAllLines(home.resolve("release")).stream()
          .filter(line -> line.startsWith("JAVA_VERSION="))
          .mapToInt(line -> Integer.parseInt(line.split("\\D+")[1]))
          .findFirst()
          .orElse(0);
    } catch (IOException notAJdk) {
      return 0;
    }
  }

  /** Runs on the newer JDK. */
  static final class OnVirtualThreads {
    /** Waiting inside a class initializer pins on every JDK, which shows that pins are seen. */
    static final class Control {
      static final boolean PINNED;

      static {
        LockSupport.parkNanos(1_000_000);
        PINNED = true;
      }
    }

    public static void main(String[] arguments) throws Exception {
      Method factory = Executors.class.getMethod("newVirtualThreadPerTaskExecutor");
      ExecutorService threads = (ExecutorService) factory.invoke(null);
      try (Database database = Database.open(arguments[0]);
          Recording recording = new Recording()) {
        // Loading a class pins any other thread that needs it meanwhile, whatever the library.
        for (int round = 0; round < 2; round++) {
          runAll(threads, database, 300);
        }
        recording.enable("jdk.VirtualThreadPinned").withThreshold(Duration.ZERO).withStackTrace();
        recording.start();
        threads.submit(() -> Control.PINNED).get();
        long done = runAll(threads, database, CONNECTIONS);
        recording.dump(Path.of(arguments[1]));
        List<String> pins =
            RecordingFile.readAllEvents(Path.of(arguments[1])).stream()
                .map(
                    event -> {
                      List<String> frames =
                          event.getStackTrace().getFrames().stream()
                              .map(frame -> frame.getMethod().getType().getName())
                              .toList();
                      return frames.contains(Control.class.getName())
                          ? "control"
                          : frames.toString();
                    })
                .toList();
        System.out.println(done + " done, pinned: " + pins);
      }
    }

    private static long runAll(ExecutorService threads, Database database, int count)
        throws Exception {
      List<Callable<Long>> tasks =
          IntStream.range(0, count)
              .<Callable<Long>>mapToObj(
                  i ->
                      () -> {
                        try (Connection connection = database.connect()) {
                          return i % 10 == 0
                              ? connection.transaction(tx -> tx.update("UPDATE t SET a = 1"))
                              : Long.valueOf(BankFixture.read(connection.query("SELECT 1")).get(0));
                        }
                      })
              .toList();
      long done = 0;
      for (Future<Long> result : threads.invokeAll(tasks)) {
        done += result.get();
      }
      return done;
    }
  }
}
