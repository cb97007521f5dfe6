package dev.crowfoot.emulator;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Runs a helper program to its end. */
final class Programs {
  private Programs() {}

  /** Fails with the program's own last words unless it succeeds in time. */
  static void run(Duration limit, String... command) throws IOException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try {
      process.getOutputStream().close();
      OutputTail output = OutputTail.of(process);
      if (!process.waitFor(limit.toSeconds(), TimeUnit.SECONDS)) {
        throw new IOException(command[0] + " took more than " + limit.toSeconds() + " seconds");
      }
      if (process.exitValue() != 0) {
        String said = output.text();
        throw new IOException(
            said.isEmpty() ? command[0] + " ended with status " + process.exitValue() : said);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for " + command[0]);
    } finally {
      process.destroyForcibly();
    }
  }
}
