package dev.crowfoot.emulator;

import java.io.File;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.StringTokenizer;
import org.jspecify.annotations.Nullable;

/**
 * All that the search for an emulator reads from its surroundings.
 *
 * @param releases the URL under which the emulator's releases lie
 * @param progress where a download reports its progress
 */
record Machine(
    Map<String, String> environment,
    String os,
    String architecture,
    String home,
    String releases,
    PrintStream progress) {

  static Machine current() {
    return new Machine(
        System.getenv(),
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        System.getProperty("user.home"),
        "https://storage.googleapis.com/cloud-spanner-emulator/releases",
        System.err);
  }

  boolean isLinux() {
    return os.startsWith("Linux");
  }

  boolean isWindows() {
    return os.startsWith("Windows");
  }

  /** Returns the variable's value, or "" if it is not set. */
  String variable(String name) {
    for (Map.Entry<String, String> entry : environment.entrySet()) {
      if (isWindows() ? entry.getKey().equalsIgnoreCase(name) : entry.getKey().equals(name)) {
        return entry.getValue();
      }
    }
    return "";
  }

  Path cache() {
    String configured = variable("XDG_CACHE_HOME");
    return (configured.isEmpty() ? Path.of(home, ".cache") : Path.of(configured))
        .resolve("crowfoot");
  }

  @Nullable Path onPath(String program) {
    StringTokenizer directories = new StringTokenizer(variable("PATH"), File.pathSeparator);
    while (directories.hasMoreTokens()) {
      Path candidate;
      try {
        candidate = Path.of(directories.nextToken(), isWindows() ? program + ".exe" : program);
      } catch (InvalidPathException notADirectory) {
        continue;
      }
      if (isProgram(candidate)) {
        return candidate.toAbsolutePath();
      }
    }
    return null;
  }

  static boolean isProgram(Path file) {
    return Files.isRegularFile(file) && Files.isExecutable(file);
  }
}
