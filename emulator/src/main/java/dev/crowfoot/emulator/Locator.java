package dev.crowfoot.emulator;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Finds the emulator, or fetches it. */
final class Locator {
  private Locator() {}

  static Installation locate(Machine machine) {
    Path installed = installed(machine);
    if (installed != null) {
      return new Installation.Binary(installed);
    }
    String fetch = machine.variable("CROWFOOT_EMULATOR_FETCH");
    if (!fetch.isEmpty() && !fetch.equalsIgnoreCase("true")) {
      throw new EmulatorNotFoundException("CROWFOOT_EMULATOR_FETCH forbids fetching it", null);
    }
    return machine.isLinux() ? download(machine) : pull(machine);
  }

  private static @Nullable Path installed(Machine machine) {
    String named = machine.variable("CROWFOOT_EMULATOR");
    if (!named.isEmpty()) {
      Path path = Path.of(named).toAbsolutePath();
      Path program = Files.isDirectory(path) ? path.resolve(Installation.PROGRAM) : path;
      if (!Machine.isProgram(program)) {
        throw new EmulatorException(
            "CROWFOOT_EMULATOR is set, but " + program + " is not an executable file.", null);
      }
      return program;
    }
    Path found = machine.onPath(Installation.PROGRAM);
    if (found == null) {
      found = besideGcloud(machine);
    }
    if (found == null && Machine.isProgram(cached(machine))) {
      found = cached(machine);
    }
    return found;
  }

  private static @Nullable Path besideGcloud(Machine machine) {
    Path gcloud = machine.onPath("gcloud");
    if (gcloud == null) {
      return null;
    }
    try {
      Path program =
          gcloud.toRealPath().resolveSibling("cloud_spanner_emulator/" + Installation.PROGRAM);
      return Machine.isProgram(program) ? program : null;
    } catch (IOException unreadable) {
      return null;
    }
  }

  private static Path cached(Machine machine) {
    return machine
        .cache()
        .resolve("emulator-" + Installation.VERSION + "-" + Download.architecture(machine))
        .resolve(Installation.PROGRAM);
  }

  private static Installation download(Machine machine) {
    try {
      Download.install(machine, cached(machine));
      return new Installation.Binary(cached(machine));
    } catch (IOException e) {
      throw new EmulatorNotFoundException("it could not be downloaded: " + e.getMessage(), e);
    }
  }

  private static Installation pull(Machine machine) {
    Path docker = machine.onPath("docker");
    if (docker == null) {
      throw new EmulatorNotFoundException("on " + machine.os() + " it needs Docker", null);
    }
    String image = Installation.Container.IMAGE;
    try {
      if (!hasImage(docker)) {
        machine.progress().println("Pulling " + image + " (only this once)");
        Programs.run(Duration.ofMinutes(15), docker.toString(), "pull", "--quiet", image);
      }
      return new Installation.Container(docker);
    } catch (IOException e) {
      throw new EmulatorNotFoundException("Docker could not pull it: " + e.getMessage(), e);
    }
  }

  private static boolean hasImage(Path docker) {
    try {
      String image = Installation.Container.IMAGE;
      Programs.run(Duration.ofSeconds(30), docker.toString(), "image", "inspect", image);
      return true;
    } catch (IOException absent) {
      return false;
    }
  }
}
