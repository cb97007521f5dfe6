package dev.crowfoot.emulator;

import static dev.crowfoot.emulator.Machines.script;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocatorTest {
  private Machines machines;

  @BeforeEach
  void setUp(@TempDir Path directory) throws IOException {
    machines = new Machines(directory.toRealPath());
  }

  @Test
  void prefersTheVariableThenPathThenGcloudThenTheCache() throws IOException {
    Path home = machines.home;
    assertFound(script(home.resolve(".cache/crowfoot/emulator-1.5.51-amd64/emulator_main"), ""));

    Path gcloud = script(home.resolve("sdk/bin/gcloud"), "");
    Files.createSymbolicLink(machines.bin.resolve("gcloud"), gcloud);
    assertFound(script(home.resolve("sdk/bin/cloud_spanner_emulator/emulator_main"), ""));

    assertFound(script(machines.bin.resolve("emulator_main"), ""));

    Path named = script(home.resolve("mine/emulator_main"), "");
    machines.environment.put("CROWFOOT_EMULATOR", named.toString());
    assertFound(named);
    machines.environment.put("CROWFOOT_EMULATOR", named.getParent().toString());
    assertFound(named);
  }

  @Test
  void wrongVariableIsAnErrorThoughAnotherEmulatorIsInstalled() throws IOException {
    script(machines.bin.resolve("emulator_main"), "");
    machines.environment.put("CROWFOOT_EMULATOR", machines.home + "/missing");

    assertThatThrownBy(() -> Locator.locate(machines.linux()))
        .isExactlyInstanceOf(EmulatorException.class)
        .hasMessageContainingAll("CROWFOOT_EMULATOR", "/missing");
  }

  @Test
  void saysInThreeLinesWhatToInstall() {
    assertThatThrownBy(() -> Locator.locate(machines.mac()))
        .isInstanceOf(EmulatorNotFoundException.class)
        .hasMessageContainingAll("gcloud components install", "Docker", "CROWFOOT_EMULATOR")
        .satisfies(e -> assertThat(e.getMessage()).hasLineCount(3));
  }

  @Test
  void fetchingCanBeForbidden() throws IOException {
    script(machines.bin.resolve("docker"), "");
    machines.environment.put("CROWFOOT_EMULATOR_FETCH", "false");

    assertThatThrownBy(() -> Locator.locate(machines.linux())).hasMessageContaining("forbids");
    assertThatThrownBy(() -> Locator.locate(machines.mac())).hasMessageContaining("forbids");
  }

  @Test
  void theBuildForbidsFetchingInEveryTestProcess() {
    assertThat(Machine.current().variable("CROWFOOT_EMULATOR_FETCH")).isEqualTo("false");
  }

  private void assertFound(Path program) {
    assertThat(Locator.locate(machines.linux())).isEqualTo(new Installation.Binary(program));
  }
}
