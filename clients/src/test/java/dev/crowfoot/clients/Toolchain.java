package dev.crowfoot.clients;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The compilers and runtimes that a client's tests need. */
final class Toolchain {
  private Toolchain() {}

  /** Skips the test with one loud line unless every command is on PATH. In CI it fails instead. */
  static void require(String... commands) {
    for (String command : commands) {
      if (!isOnPath(command)) {
        String reason = command + " is not on PATH, so a client's tests cannot run.";
        if ("true".equals(System.getenv("CI"))) {
          fail(reason);
        }
        System.err.println("*** SKIPPED: " + reason + " ***");
        abort(reason);
      }
    }
  }

  private static boolean isOnPath(String command) {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .flatMap(dir -> Stream.of(Path.of(dir, command), Path.of(dir, command + ".exe")))
        .anyMatch(Files::isExecutable);
  }
}
