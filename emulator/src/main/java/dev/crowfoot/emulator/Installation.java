package dev.crowfoot.emulator;

import java.nio.file.Path;
import java.util.List;
import java.util.UUID;

/** A way to run the emulator on this machine. */
sealed interface Installation {
  String VERSION = "1.5.51";
  String PROGRAM = "emulator_main";

  /** Without this the emulator aborts a running transaction at random when another one begins. */
  String NO_RANDOM_ABORTS = "--abort_current_transaction_probability=0";

  /**
   * What the supervisor runs.
   *
   * @param run runs the emulator in the foreground
   * @param cleanUp removes what killing that command would leave behind; may be empty
   */
  record Commands(List<String> run, List<String> cleanUp) {}

  Commands on(int port);

  record Binary(Path program) implements Installation {
    @Override
    public Commands on(int port) {
      String address = "--host_port=" + Emulator.LOOPBACK + ":" + port;
      return new Commands(List.of(program.toString(), address, NO_RANDOM_ABORTS), List.of());
    }

    @Override
    public String toString() {
      return program.toString();
    }
  }

  record Container(Path docker) implements Installation {
    static final String IMAGE = "gcr.io/cloud-spanner-emulator/emulator:" + VERSION;

    @Override
    public Commands on(int port) {
      String name = "crowfoot-emulator-" + UUID.randomUUID();
      return new Commands(
          List.of(
              docker.toString(),
              "run",
              "--rm",
              "--name=" + name,
              "--publish=" + Emulator.LOOPBACK + ":" + port + ":9010",
              IMAGE,
              "./" + PROGRAM,
              "--host_port=0.0.0.0:9010",
              NO_RANDOM_ABORTS),
          List.of(docker.toString(), "rm", "--force", name));
    }

    @Override
    public String toString() {
      return IMAGE;
    }
  }
}
