package dev.crowfoot.internal.result;

import dev.crowfoot.internal.row.ResultMessage;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * Holds messages back until a resume token covers them, so that a resumed stream neither loses nor
 * repeats a row. Past its bound it lets them go, and the stream cannot resume until the next token.
 */
final class ResumeBuffer {
  private static final long MAX_HELD_BYTES = 4L << 20;
  // Counted for each message, so that a run of empty ones is bounded too.
  private static final int MESSAGE_OVERHEAD_BYTES = 128;

  private final ArrayDeque<ResultMessage> held = new ArrayDeque<>(2);
  private long heldBytes;
  private byte @Nullable [] token;
  private boolean resumable = true;

  /** Takes a message, and returns whether all that are held must now be released. */
  boolean add(ResultMessage message) {
    held.add(message);
    heldBytes += message.size() + MESSAGE_OVERHEAD_BYTES;
    byte[] newToken = message.resumeToken();
    if (newToken != null && newToken.length > 0) {
      token = newToken;
      resumable = true;
      return true;
    }
    resumable = resumable && heldBytes <= MAX_HELD_BYTES;
    return !resumable;
  }

  @Nullable ResultMessage release() {
    heldBytes = 0;
    return held.poll();
  }

  void discard() {
    held.clear();
    heldBytes = 0;
  }

  boolean isResumable() {
    return resumable;
  }

  byte @Nullable [] token() {
    return token;
  }
}
