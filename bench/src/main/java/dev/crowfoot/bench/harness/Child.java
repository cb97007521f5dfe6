package dev.crowfoot.bench.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A process that answers a line with a line. */
final class Child implements AutoCloseable {
  private static final int PATIENCE_SECONDS = 180;

  private final Path log;
  private final Process process;
  private final BufferedReader output;
  private final BufferedWriter input;

  Child(String name, ProcessBuilder command) throws IOException {
    log = Path.of("bench/target", name + ".log");
    process = command.redirectError(log.toFile()).start();
    output = process.inputReader(UTF_8);
    input = process.outputWriter(UTF_8);
  }

  String ask(String line) throws IOException {
    input.write(line);
    input.newLine();
    input.flush();
    return readLine();
  }

  String readLine() throws IOException {
    CompletableFuture<Void> watchdog =
        CompletableFuture.runAsync(
            process::destroyForcibly,
            CompletableFuture.delayedExecutor(PATIENCE_SECONDS, TimeUnit.SECONDS));
    String line = output.readLine();
    watchdog.cancel(false);
    if (line == null) {
      throw new IOException("A process failed or hung. " + log + " has:\n" + Files.readString(log));
    }
    return line;
  }

  long cpuNanos() {
    return process.info().totalCpuDuration().orElseThrow().toNanos();
  }

  /** Ends the process in a way that lets it write its recording, if it keeps one. */
  @Override
  public void close() {
    process.destroy();
    process.onExit().completeOnTimeout(process, 10, TimeUnit.SECONDS).join().destroyForcibly();
  }
}
