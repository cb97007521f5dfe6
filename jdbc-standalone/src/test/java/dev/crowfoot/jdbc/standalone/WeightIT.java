package dev.crowfoot.jdbc.standalone;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** This module depends on crowfoot-jdbc alone, so its class path is what a user gets. */
class WeightIT {
  @Test
  void driverBringsAtMost40JarsAnd26Megabytes() throws IOException {
    String classPath = Files.readString(Path.of("target", "runtime-classpath.txt")).strip();
    List<File> jars = Stream.of(classPath.split(File.pathSeparator)).map(File::new).toList();

    assertThat(jars).allMatch(File::isFile).hasSizeLessThanOrEqualTo(40);
    assertThat(jars).anyMatch(jar -> jar.getName().startsWith("crowfoot-jdbc"));
    assertThat(jars.stream().mapToLong(File::length).sum()).isLessThanOrEqualTo(26_000_000);
  }
}
