package dev.crowfoot.cli;

import dev.crowfoot.cli.internal.command.Commands;
import dev.crowfoot.cli.internal.output.Stdio;

/** The {@code crowfoot} command. */
public final class Main {
  private Main() {}

  /** Runs the command and exits with its status. */
  public static void main(String[] arguments) {
    System.exit(Commands.run(Stdio.system(), arguments));
  }
}
