package dev.crowfoot.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** Runs other programs in a test's own directory, where they also keep their cache and history. */
final class Programs {
  static final String CROWFOOT =
      Path.of("target/crowfoot/bin/crowfoot").toAbsolutePath().toString();

  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private Programs() {}

  static ProcessBuilder command(Path directory, String... words) {
    ProcessBuilder builder = new ProcessBuilder(words).directory(directory.toFile());
    builder.environment().put("CROWFOOT_EMULATOR_FETCH", "false");
    builder.environment().put("NO_GCE_CHECK", "true");
    builder.environment().put("CROWFOOT_CDS", "off");
    builder.environment().put("CROWFOOT_HISTORY", directory.resolve("history").toString());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    return builder;
  }

  static Run run(Path directory, String... words) throws Exception {
    return run(command(directory, words));
  }

  static Run run(ProcessBuilder builder) throws Exception {
    Path out = Files.createTempFile(builder.directory().toPath(), "out", ".txt");
    Path err = Files.createTempFile(builder.directory().toPath(), "err", ".txt");
    Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    process.getOutputStream().close();
    return new Run(statusOf(process), Files.readString(out), Files.readString(err));
  }

  static int statusOf(Process process) throws InterruptedException {
    try {
      assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).as("it ends").isTrue();
      return process.exitValue();
    } finally {
      process.destroyForcibly();
    }
  }

  /** Waits for what another process does, which cannot be awaited by a latch. */
  static void await(Callable<Boolean> condition, Callable<String> complaint) throws Exception {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.call()) {
      if (System.nanoTime() - deadline > 0) {
        fail(complaint.call());
      }
      Thread.sleep(20);
    }
  }

  /** Skips the test if a tool is missing, or fails it in CI. */
  static void require(String tool) throws IOException, InterruptedException {
    if (statusOf(new ProcessBuilder("sh", "-c", "command -v " + tool).start()) != 0) {
      if ("true".equals(System.getenv("CI"))) {
        fail(tool + " is not installed");
      }
      System.err.println("SKIPPED: " + tool + " is not installed");
      abort(tool + " is not installed");
    }
  }
}
