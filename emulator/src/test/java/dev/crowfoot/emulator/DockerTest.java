package dev.crowfoot.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The only {@code docker} on these machines' PATH is a script that the test writes. */
class DockerTest {
  private static final String IMAGE = "gcr.io/cloud-spanner-emulator/emulator:1.5.51";

  private Machines machines;

  @BeforeEach
  void setUp(@TempDir Path directory) throws IOException {
    machines = new Machines(directory);
  }

  @Test
  void pullsRunsOnLoopbackAndRemovesTheContainer() throws IOException {
    Machines.script(
        machines.bin.resolve("docker"),
        """
        echo "$*" >>"$0.calls"
        case $1 in
          image) exit 1 ;;
          run) address=${4#--publish=}; exec '%s' --host_port="${address%%:9010}" ;;
        esac"""
            .formatted(Machines.realEmulator()));

    String endpoint;
    try (Emulator emulator = Emulator.start(machines.mac(), 0)) {
      endpoint = emulator.endpoint();
    }

    List<String> calls = Files.readAllLines(machines.bin.resolve("docker.calls"));
    String name = calls.get(2).replaceAll(".*--name=(\\S+).*", "$1");
    assertThat(calls)
        .containsExactly(
            "image inspect " + IMAGE,
            "pull --quiet " + IMAGE,
            "run --rm --name=%s --publish=%s:9010 %s".formatted(name, endpoint, IMAGE)
                + " ./emulator_main --host_port=0.0.0.0:9010"
                + " --abort_current_transaction_probability=0",
            "rm --force " + name);
    assertThat(machines.progress()).contains("Pulling " + IMAGE);
  }

  @Test
  void passesOnWhyDockerFailed() throws IOException {
    Machines.script(
        machines.bin.resolve("docker"), "echo 'No daemon.' >&2; echo 'Is it running' >&2; exit 1");

    assertThatThrownBy(() -> Emulator.start(machines.mac(), 0))
        .isInstanceOf(EmulatorNotFoundException.class)
        .hasMessageContaining("No daemon. Is it running")
        .satisfies(e -> assertThat(e.getMessage()).hasLineCount(3));
  }
}
