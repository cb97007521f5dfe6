package dev.crowfoot.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.cli.internal.command.Commands;
import dev.crowfoot.cli.internal.output.Stdio;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Map;

/** The outcome of one run of the command. */
record Run(int status, String out, String err) {
  /** Runs the command in this JVM, with nothing on its standard input. */
  static Run crowfoot(String... arguments) {
    return withInput(new byte[0], arguments);
  }

  static Run withInput(byte[] input, String... arguments) {
    return run(input, "", arguments);
  }

  /** Runs the command as if its output were a terminal. */
  static Run onTerminal(String... arguments) {
    return run(new byte[0], "12", arguments);
  }

  private static Run run(byte[] input, String terminals, String[] arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Stdio stdio =
        new Stdio(new ByteArrayInputStream(input), out, err, terminals, Map.of("TERM", "xterm"));
    int status = Commands.run(stdio, arguments);
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Returns the standard output of a run that must have succeeded. */
  String output() {
    assertThat(status).as(err).isZero();
    return out;
  }

  /** Returns the standard error of a run that must have failed, with no stack trace. */
  String error() {
    assertThat(status).as(err).isEqualTo(1);
    assertThat(err).doesNotContain("\tat ", "Exception");
    return err;
  }
}
