package dev.crowfoot.cli.internal.command;

import dev.crowfoot.SpannerException;
import dev.crowfoot.cli.internal.output.Messages;
import dev.crowfoot.cli.internal.output.OutputFailure;
import dev.crowfoot.cli.internal.output.Stdio;
import dev.crowfoot.cli.internal.script.ScriptException;
import dev.crowfoot.emulator.EmulatorException;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Parses a command line, runs it, and turns whatever ends it into a message and a status. */
public final class Commands {
  static final int FAILURE = 1;
  static final int MISUSE = 2;

  /** What a shell reports for any program that SIGPIPE ends. */
  static final int CLOSED_PIPE = 141;

  /** What a command does once its flags have been parsed. */
  interface Action {
    /** Returns the exit status. */
    int run(CommandLine commandLine) throws IOException;
  }

  private Commands() {}

  /** Returns the exit status. */
  public static int run(Stdio stdio, String... arguments) {
    Messages messages = new Messages(stdio);
    // Only the command that is asked for is modelled, since that is a good part of start-up.
    String first = arguments.length == 0 ? "" : arguments[0];
    Action action =
        switch (first) {
          case "serve" -> new ServeCommand(stdio);
          case "emulator" -> new EmulatorCommand(stdio, messages);
          default -> new SqlCommand(stdio, messages);
        };
    int skipped = action instanceof SqlCommand ? 0 : 1;
    CommandLine commandLine = new CommandLine(action);
    try {
      return run(
          action, commandLine, stdio, Arrays.copyOfRange(arguments, skipped, arguments.length));
    } catch (ParameterException e) {
      messages.print("crowfoot: " + describe(e));
      messages.print("Try '" + commandLine.getCommandName() + " --help'.");
      return MISUSE;
    } catch (ScriptException e) {
      messages.print(String.valueOf(e.getMessage()));
    } catch (OutputFailure e) {
      if (e.isClosedPipe()) {
        return CLOSED_PIPE;
      }
      messages.print("crowfoot: " + e.getMessage());
    } catch (SpannerException | EmulatorException | IOException e) {
      messages.print("crowfoot: " + e.getMessage());
    } finally {
      ClassList.discard();
    }
    return FAILURE;
  }

  private static int run(Action action, CommandLine commandLine, Stdio stdio, String[] arguments)
      throws IOException {
    // An argument that starts with @ is a statement's hint, not a file of more arguments.
    commandLine.setExpandAtFiles(false);
    commandLine.parseArgs(arguments);
    PrintWriter out = new PrintWriter(new OutputStreamWriter(stdio.out(), StandardCharsets.UTF_8));
    if (commandLine.isUsageHelpRequested()) {
      commandLine.usage(out, CommandLine.Help.Ansi.OFF);
    } else if (commandLine.isVersionHelpRequested()) {
      out.println("crowfoot " + version());
    } else {
      return action.run(commandLine);
    }
    out.flush();
    return 0;
  }

  static String version() {
    String version = Commands.class.getPackage().getImplementationVersion();
    return version == null ? "(unpackaged)" : version;
  }

  /** A stray argument may be a URL, whose properties may hold a credential. */
  private static String describe(ParameterException error) {
    if (error instanceof UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      String argument = unmatched.getUnmatched().get(0).split("[?;=]", 2)[0];
      return (unmatched.isUnknownOption() ? "Unknown option: " : "Unexpected argument: ")
          + argument;
    }
    return String.valueOf(error.getMessage());
  }
}
