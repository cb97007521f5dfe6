package dev.crowfoot.clients;

import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs a program that must succeed in time. */
final class Command {
  private final Path directory;
  private final Map<String, String> variables = new HashMap<>();
  private Duration timeout = Duration.ofMinutes(3);

  private Command(Path directory) {
    this.directory = directory;
  }

  static Command in(Path directory) {
    return new Command(directory);
  }

  /** Adds to the environment that the program inherits. */
  Command env(Map<String, String> more) {
    variables.putAll(more);
    return this;
  }

  Command timeout(Duration limit) {
    timeout = limit;
    return this;
  }

  /** Returns standard output and error, merged. A failure or a timeout fails the test with them. */
  String run(String... argv) throws IOException, InterruptedException {
    // A file, because a grandchild that outlives the program would hold a pipe open.
    Path log = Files.createTempFile("crowfoot-command", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(argv)
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().putAll(variables);
    Process process = builder.start();
    try {
      process.getOutputStream().close();
      boolean ended = process.waitFor(timeout.toMillis(), TimeUnit.MILLISECONDS);
      String output = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
      if (!ended || process.exitValue() != 0) {
        String outcome = ended ? "exited with " + process.exitValue() : "ran past " + timeout;
        fail(String.join(" ", argv) + " " + outcome + ":\n" + output);
      }
      return output;
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
      Files.deleteIfExists(log);
    }
  }
}
