package dev.crowfoot.emulator;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/** Drains a process's output, so that it never blocks, and keeps the end for an error message. */
final class OutputTail extends Thread {
  private static final int KEPT_CHARACTERS = 2000;

  private final InputStream output;
  private volatile String tail = "";

  private OutputTail(InputStream output) {
    super("crowfoot-emulator-output");
    this.output = output;
  }

  static OutputTail of(Process process) {
    OutputTail reader = new OutputTail(process.getInputStream());
    reader.setDaemon(true);
    reader.start();
    return reader;
  }

  @Override
  public void run() {
    byte[] buffer = new byte[4096];
    String kept = "";
    try (output) {
      for (int count; (count = output.read(buffer)) >= 0; ) {
        kept += new String(buffer, 0, count, StandardCharsets.UTF_8);
        kept = kept.substring(Math.max(0, kept.length() - KEPT_CHARACTERS));
        tail = kept;
      }
    } catch (IOException closed) {
      // The process has gone, and what it said is kept.
    }
  }

  /** Returns the last output of a process that has ended. */
  String text() {
    try {
      join(1000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return tail.strip();
  }
}
