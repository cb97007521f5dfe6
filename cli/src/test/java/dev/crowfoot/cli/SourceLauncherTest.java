package dev.crowfoot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code ./crowfoot}, in a tree of the test's own and with a script in place of Maven. */
class SourceLauncherTest {
  private static final String MAVEN =
      """
      #!/bin/sh
      echo "maven's output"
      cat
      [ -e broken ] && exit 1
      mkdir -p cli/target/crowfoot/bin
      printf '#!/bin/sh\\necho "ran $# $1 $(cat)"' >cli/target/crowfoot/bin/crowfoot
      chmod +x cli/target/crowfoot/bin/crowfoot
      touch cli/target/crowfoot-1.zip
      """;

  @TempDir private Path directory;

  @Test
  void buildsOnlyWhenMissingOrStaleAndLeavesInputAndOutputAlone() throws Exception {
    Path tree = directory.resolve("source tree");
    Path source = Files.createDirectories(tree.resolve("core/src/main")).resolve("A.java");
    Files.createFile(source);
    Files.createFile(tree.resolve("pom.xml"));
    Files.copy(
        Path.of("../crowfoot"), tree.resolve("crowfoot"), StandardCopyOption.COPY_ATTRIBUTES);
    Files.setPosixFilePermissions(
        Files.writeString(directory.resolve("mvn"), MAVEN),
        PosixFilePermissions.fromString("rwx------"));
    Run built = new Run(0, "ran 1 a b input\n", "Building Crowfoot...\nmaven's output\n");

    assertThat(launch()).isEqualTo(built);
    assertThat(launch()).isEqualTo(new Run(0, built.out(), ""));

    Files.setLastModifiedTime(source, FileTime.from(Instant.now().plusSeconds(3600)));
    assertThat(launch()).isEqualTo(built);

    Files.createFile(tree.resolve("broken"));
    assertThat(launch()).isEqualTo(new Run(1, "", built.err()));
  }

  private Run launch() throws Exception {
    return Programs.run(
        directory, "sh", "-c", "PATH=$PWD:$PATH; echo input | 'source tree/crowfoot' 'a b'");
  }
}
