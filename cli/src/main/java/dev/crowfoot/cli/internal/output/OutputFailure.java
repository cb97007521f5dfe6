package dev.crowfoot.cli.internal.output;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;

/** Standard output cannot be written. */
public final class OutputFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String reason;

  OutputFailure(IOException cause) {
    super("Cannot write the output: " + cause.getMessage(), cause);
    this.reason = String.valueOf(cause.getMessage());
  }

  /** Returns whether the reader has gone, as {@code head} does, which is no error to report. */
  public boolean isClosedPipe() {
    return reason.contains("pipe") || reason.equals(closedPipeMessage());
  }

  /** Java gives no error number, only the system's translated text, so this provokes a sample. */
  private static String closedPipeMessage() {
    try {
      Pipe pipe = Pipe.open();
      pipe.source().close();
      try (Pipe.SinkChannel sink = pipe.sink()) {
        sink.write(ByteBuffer.allocate(1));
      }
      return "";
    } catch (IOException e) {
      return String.valueOf(e.getMessage());
    }
  }
}
