package dev.crowfoot.cli.internal.output;

import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.locks.ReentrantLock;

/** Standard error: notes, errors, traces and progress. Thread-safe, and never fails. */
public final class Messages {
  private final ReentrantLock lock = new ReentrantLock();
  private final PrintStream err;
  private final boolean toTerminal;
  private int statusWidth;

  public Messages(Stdio stdio) {
    this.toTerminal = stdio.errIsTerminal();
    Charset charset = toTerminal ? stdio.terminalCharset() : StandardCharsets.UTF_8;
    this.err = new PrintStream(stdio.err(), false, charset);
  }

  /** Returns whether each {@link #status} replaces the one before it. */
  public boolean redrawsStatus() {
    return toTerminal;
  }

  /** Prints lines, which may quote data, so their control characters are spelled out. */
  public void print(String text) {
    write(Text.printable(text) + "\n", 0);
  }

  /** Shows a line of progress. */
  public void status(String line) {
    if (toTerminal) {
      write(line, line.length());
    } else {
      print(line);
    }
  }

  public void clearStatus() {
    write("", 0);
  }

  private void write(String text, int newStatusWidth) {
    lock.lock();
    try {
      err.print(statusWidth == 0 ? text : "\r" + " ".repeat(statusWidth) + "\r" + text);
      err.flush();
      statusWidth = newStatusWidth;
    } finally {
      lock.unlock();
    }
  }
}
