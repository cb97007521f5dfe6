package dev.crowfoot.cli;

import static dev.crowfoot.cli.Programs.CROWFOOT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.testkit.Backend;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.SpannerTest;
import dev.crowfoot.testkit.TestDatabase;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged command, as a process. */
class ArchiveIT {
  private static final String VERSION = System.getProperty("crowfoot.version");
  private static final String NAME = "crowfoot-" + VERSION;

  @TempDir private Path directory;

  @SpannerTest(on = Backend.BARE)
  void runsUnpackedElsewhereThroughLinksInAnAsciiLocaleAndSharesClasses(TestDatabase db)
      throws Exception {
    Path home = Files.createDirectory(directory.resolve("my tools"));
    Programs.run(home, "tar", "-xzf", Path.of("target", NAME + ".tar.gz").toAbsolutePath() + "")
        .output();
    Files.createSymbolicLink(directory.resolve("first"), Path.of("my tools", NAME, "bin/crowfoot"));
    Files.createSymbolicLink(directory.resolve("second"), directory.resolve("first"));
    Path classes = directory.resolve("my cache/crowfoot/classes");
    String query = "--format csv -e \"SELECT '$(printf '\\346\\227\\245')' AS a\"";

    assertThat(viaLink("--version").output()).isEqualTo("crowfoot " + VERSION + "\n");
    assertThat(classes).isEmptyDirectory();

    Run first = viaLink("--dialect postgresql " + query);
    assertThat(first.output()).isEqualTo("a\r\n日\r\n");
    assertThat(first.err()).contains("temporary database").hasLineCount(1);

    viaLink("--version").output();
    Programs.await(
        () -> namesIn(classes).matches("command-\\d+\\.jsa"), () -> "Found " + namesIn(classes));
    assertThat(viaLink("'" + db.url() + "' " + query)).isEqualTo(new Run(0, "a\r\n日\r\n", ""));
    // From a path with a space Java 17 shares only the JDK's classes. Its own archive lacks this
    // one.
    List<String> loaded = Files.readAllLines(directory.resolve("loaded.log"));
    assertThat(loaded.stream().filter(line -> line.contains(" java.net.InetSocketAddress ")))
        .singleElement()
        .asString()
        .endsWith("shared objects file");
    assertThat(loaded.stream().filter(line -> line.contains(" org.jline.reader."))).isEmpty();
  }

  @Test
  void theZipHasBothLaunchersWithTheirOwnLineEnds() throws IOException {
    try (ZipFile zip = new ZipFile("target/" + NAME + ".zip")) {
      assertThat(text(zip, "bin/crowfoot")).startsWith("#!/bin/sh\n").doesNotContain("\r");
      assertThat(text(zip, "bin/crowfoot.cmd")).startsWith("@echo off\r\n");
      assertThat(text(zip, "LICENSE")).contains("Apache License");
      assertThat(zip.stream().map(entry -> entry.getName()))
          .contains(NAME + "/lib/crowfoot-cli.jar", NAME + "/examples/bank.sql")
          .noneMatch(name -> name.contains("junit") || name.contains("testkit"));
    }
  }

  @SpannerTest(on = Backend.BARE)
  void aClosedPipeEndsItQuietly(TestDatabase db) throws Exception {
    String rows = "SELECT REPEAT('x', 100) FROM UNNEST(GENERATE_ARRAY(1, 10000))";
    Path err = directory.resolve("err");
    Process process =
        Programs.command(directory, CROWFOOT, db.url(), "-e", rows)
            .redirectError(err.toFile())
            .start();

    process.getInputStream().close();

    assertThat(Programs.statusOf(process)).isEqualTo(141);
    assertThat(err).isEmptyFile();
  }

  @SpannerTest
  void aSignalRollsBackBeforeTheEnd(TestDatabase db) throws Exception {
    Gate slow = db.on("ExecuteStreamingSql").sql("slow").hold();
    Process process =
        Programs.command(directory, CROWFOOT, db.url(), "-e", "BEGIN; SELECT 1; SELECT 'slow'")
            .start();
    slow.await();

    process.toHandle().destroy();

    assertThat(Programs.statusOf(process)).isEqualTo(143);
    assertThat(db.calls()).contains("Rollback");
  }

  @SpannerTest(on = Backend.BARE)
  void emulatorPrintsWhatToExportAndEndsWithTheCommand(TestDatabase unused) throws Exception {
    Process process = Programs.command(directory, CROWFOOT, "emulator").start();
    try {
      String line = process.inputReader().readLine();
      assertThat(line).matches("export SPANNER_EMULATOR_HOST=127\\.0\\.0\\.1:\\d+");
      String url =
          line.replaceFirst(".*=", "")
              + "/projects/demo/instances/demo/databases/demo;autoConfigEmulator=true";
      assertThat(Run.crowfoot(url, "-e", "SELECT 42").output()).contains("42");
      List<ProcessHandle> children = process.descendants().toList();
      assertThat(children).isNotEmpty();

      process.destroyForcibly();

      for (ProcessHandle child : children) {
        child.onExit().get(30, TimeUnit.SECONDS);
      }
    } finally {
      process.destroyForcibly();
    }
  }

  @Test
  void aPrivateServerSaysWhereItListensAndEndsWithItsInput() throws Exception {
    Process process = Programs.command(directory, CROWFOOT, "serve", "--private").start();
    try {
      String[] ready = process.inputReader().readLine().split(" ", 4);
      assertThat(ready).startsWith("crowfoot", "ready");
      Path socket = Path.of(ready[3].replaceFirst("^unix:", ""));
      assertThat(socket).exists();

      process.getOutputStream().close();

      assertThat(Programs.statusOf(process)).isZero();
      assertThat(socket).doesNotExist();
    } finally {
      process.destroyForcibly();
    }
  }

  /** The arguments pass through a shell, so that this JVM's own locale plays no part. */
  private Run viaLink(String arguments) throws Exception {
    ProcessBuilder command = Programs.command(directory, "sh", "-c", "./second " + arguments);
    command.environment().remove("CROWFOOT_CDS");
    command.environment().put("XDG_CACHE_HOME", directory.resolve("my cache").toString());
    command.environment().put("LC_ALL", "C");
    command.environment().put("JAVA_OPTS", "-Xmx128m -Xlog:class+load:file=loaded.log");
    return Programs.run(command);
  }

  private static String namesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return String.join(" ", files.map(file -> file.getFileName().toString()).toList());
    }
  }

  private static String text(ZipFile zip, String name) throws IOException {
    byte[] bytes = zip.getInputStream(zip.getEntry(NAME + "/" + name)).readAllBytes();
    return new String(bytes, StandardCharsets.UTF_8);
  }
}
