package dev.crowfoot.emulator;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.Map;

/** Machines whose PATH, home and release server all belong to the test. */
final class Machines {
  final Map<String, String> environment = new HashMap<>();
  final Path home;
  final Path bin;

  /** Not a URL that can be opened, so only a test that sets its own can download. */
  String releases = "none:";

  private final ByteArrayOutputStream progress = new ByteArrayOutputStream();

  Machines(Path directory) throws IOException {
    home = Files.createDirectories(directory.resolve("it's home"));
    bin = Files.createDirectories(home.resolve("bin"));
    environment.put("PATH", bin.toString());
  }

  Machine linux() {
    return of("Linux", "amd64");
  }

  Machine mac() {
    return of("Mac OS X", "aarch64");
  }

  Machine of(String os, String architecture) {
    PrintStream out = new PrintStream(progress, true, StandardCharsets.UTF_8);
    return new Machine(environment, os, architecture, home.toString(), releases, out);
  }

  String progress() {
    return progress.toString(StandardCharsets.UTF_8);
  }

  static Path script(Path file, String body) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, "#!/bin/sh\n" + body + "\n");
    return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }

  /** Returns the emulator that is installed here, or skips the test. */
  static Path realEmulator() {
    Machine real = Machine.current();
    Map<String, String> environment = new HashMap<>(real.environment());
    environment.put("CROWFOOT_EMULATOR_FETCH", "false");
    Machine offline =
        new Machine(environment, real.os(), real.architecture(), real.home(), "none:", System.err);
    try {
      return ((Installation.Binary) Locator.locate(offline)).program();
    } catch (EmulatorNotFoundException e) {
      if ("true".equals(System.getenv("CI"))) {
        throw e;
      }
      System.err.println("SKIPPED: the Spanner emulator is not installed");
      return abort(e.getMessage());
    }
  }
}
