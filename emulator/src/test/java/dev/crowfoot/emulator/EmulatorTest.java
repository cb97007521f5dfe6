package dev.crowfoot.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmulatorTest {
  @Test
  void listensOnLoopbackUntilClosed() throws IOException {
    Machines.realEmulator();
    Emulator emulator = Emulator.start();
    assertThat(emulator.endpoint()).matches("127\\.0\\.0\\.1:\\d+");
    connect(emulator.endpoint());
    ProcessHandle process = processOf(emulator);
    assertThat(process.info().arguments().orElseThrow())
        .contains("--abort_current_transaction_probability=0");

    emulator.close();
    emulator.close();

    assertThat(emulator.isRunning()).isFalse();
    assertThat(process.isAlive()).isFalse();
    assertThatThrownBy(() -> connect(emulator.endpoint())).isInstanceOf(ConnectException.class);
  }

  @Test
  void theSharedOneSurvivesCloseAndIsReplacedWhenItDies() throws IOException {
    Machines.realEmulator();
    Emulator shared = Emulator.shared();
    shared.close();
    assertThat(Emulator.shared()).isSameAs(shared);
    connect(shared.endpoint());

    processOf(shared).destroyForcibly();
    while (shared.isRunning()) {
      Thread.yield();
    }

    assertThat(Emulator.shared()).isNotSameAs(shared);
    connect(Emulator.shared().endpoint());
  }

  @Test
  void endsWhenItsOwnerIsKilled() throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(
            System.getProperty("java.home") + "/bin/java",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Owner.class.getName());
    builder.environment().put("CROWFOOT_EMULATOR", Machines.realEmulator().toString());
    Process owner = builder.start();
    try {
      String endpoint = owner.inputReader().readLine();
      connect(endpoint);
      ProcessHandle emulator = listenerOn(endpoint, owner.descendants());

      // Through the handle, since Process.destroyForcibly would also close the owner's input.
      owner.toHandle().destroyForcibly();

      emulator.onExit().get(30, TimeUnit.SECONDS);
      assertThatThrownBy(() -> connect(endpoint)).isInstanceOf(ConnectException.class);
    } finally {
      owner.destroyForcibly();
    }
  }

  @Test
  void reportsWhatAFailingEmulatorSaid(@TempDir Path directory) throws IOException {
    Machines machines = new Machines(directory);
    Machines.script(machines.bin.resolve("emulator_main"), "echo 'libc is too old' >&2; exit 3");

    assertThatThrownBy(() -> Emulator.start(machines.linux(), 0))
        .isExactlyInstanceOf(EmulatorException.class)
        .hasMessageContainingAll("status 3", "libc is too old");
  }

  @Test
  void refusesAPortThatIsTaken(@TempDir Path directory) throws IOException {
    Machines machines = new Machines(directory);
    Machines.script(machines.bin.resolve("emulator_main"), "");
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      assertThatThrownBy(() -> Emulator.start(machines.linux(), taken.getLocalPort()))
          .hasMessageContaining("cannot listen on port " + taken.getLocalPort());
    }
  }

  private static ProcessHandle processOf(Emulator emulator) {
    return listenerOn(emulator.endpoint(), ProcessHandle.current().descendants());
  }

  private static ProcessHandle listenerOn(String endpoint, Stream<ProcessHandle> processes) {
    return processes
        .filter(
            process ->
                List.of(process.info().arguments().orElse(new String[0]))
                    .contains("--host_port=" + endpoint))
        .findFirst()
        .orElseThrow();
  }

  private static void connect(String endpoint) throws IOException {
    String[] parts = endpoint.split(":");
    new Socket(parts[0], Integer.parseInt(parts[1])).close();
  }

  static final class Owner {
    public static void main(String[] arguments) throws IOException {
      System.out.println(Emulator.start().endpoint());
      System.in.read();
    }
  }
}
