package dev.crowfoot.cli.internal.output;

import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/**
 * A process's standard streams and environment.
 *
 * @param terminals the numbers of the streams that are terminals, such as {@code "02"}
 */
public record Stdio(
    InputStream in,
    OutputStream out,
    OutputStream err,
    String terminals,
    Map<String, String> environment) {

  /** Returns this process's own. Unlike {@code System.out}, its output reports failures. */
  public static Stdio system() {
    String terminals = System.getProperty("crowfoot.terminals");
    if (terminals == null) {
      terminals = hasConsole() ? "012" : "";
    }
    return new Stdio(
        new FileInputStream(FileDescriptor.in),
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        terminals,
        System.getenv());
  }

  /** Returns whether someone can type and see a prompt. */
  public boolean isInteractive() {
    return terminals.contains("0") && (outIsTerminal() || errIsTerminal());
  }

  public boolean outIsTerminal() {
    return terminals.contains("1");
  }

  public boolean errIsTerminal() {
    return terminals.contains("2");
  }

  /** Returns the variable's value, or "" if it is not set. */
  public String variable(String name) {
    return environment.getOrDefault(name, "");
  }

  /** Returns a terminal's encoding. Files and pipes always get UTF-8. */
  public Charset terminalCharset() {
    // A Windows console has a code page of its own, under a name that changed in Java 19.
    String console =
        System.getProperty("stdout.encoding", System.getProperty("sun.stdout.encoding"));
    String name = console == null ? System.getProperty("native.encoding") : console;
    Charset charset = Charset.isSupported(name) ? Charset.forName(name) : StandardCharsets.UTF_8;
    return charset.equals(StandardCharsets.US_ASCII) ? StandardCharsets.UTF_8 : charset;
  }

  /** Returns whether a terminal may be sent escape sequences for styles. */
  boolean allowsStyles() {
    String type = variable("TERM");
    return variable("NO_COLOR").isEmpty() && !type.isEmpty() && !type.equals("dumb");
  }

  /** Java 22 to 24 have a console even when the streams are redirected. */
  @SuppressWarnings("SystemConsoleNull") // It is null on Java 17 to 21, and again from 25.
  private static boolean hasConsole() {
    Console console = System.console();
    if (console == null) {
      return false;
    }
    try {
      return (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }
}
