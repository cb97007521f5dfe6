package dev.crowfoot.cli.internal.command;

import dev.crowfoot.cli.internal.output.Messages;
import dev.crowfoot.cli.internal.output.Stdio;
import dev.crowfoot.emulator.Emulator;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** {@code crowfoot emulator}. */
@Command(
    name = "crowfoot emulator",
    sortOptions = false,
    description = {
      "",
      "Runs Google's Spanner emulator for other programs until Ctrl-C, and prints what",
      "to export. Its data is lost when it stops.",
      ""
    },
    footer = {
      "",
      "Examples:",
      "  crowfoot emulator                 on a free port",
      "  crowfoot emulator --port 9010     where autoConfigEmulator looks by default"
    })
final class EmulatorCommand implements Commands.Action {
  private static final int WATCH_MILLIS = 250;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The loopback port. The default is any free one.")
  int port;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private final Stdio stdio;
  private final Messages messages;

  EmulatorCommand(Stdio stdio, Messages messages) {
    this.stdio = stdio;
    this.messages = messages;
  }

  @Override
  public int run(CommandLine commandLine) throws IOException {
    if (port < 0 || port > 65535) {
      throw new ParameterException(commandLine, "--port takes 0 to 65535, not " + port + ".");
    }
    ClassList.discard();
    try (Emulator emulator = Emulator.start(port)) {
      String verb = File.separatorChar == '\\' ? "set" : "export";
      String line = verb + " SPANNER_EMULATOR_HOST=" + emulator.endpoint() + System.lineSeparator();
      stdio.out().write(line.getBytes(StandardCharsets.UTF_8));
      stdio.out().flush();
      messages.print(
          "The emulator is running. Ctrl-C stops it and discards its data. For a shell on it:\n"
              + "  crowfoot \""
              + emulator.endpoint()
              + "/projects/demo/instances/demo/databases/demo;autoConfigEmulator=true\"");
      while (emulator.isRunning()) {
        Thread.sleep(WATCH_MILLIS);
      }
      throw new IOException("The emulator has stopped by itself.");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return 0;
    }
  }
}
