package dev.crowfoot.internal.concurrent;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** An error, or the cause of one, that says how long the server wants us to wait. */
public interface RetryDelay {
  /** Returns the server's delay, or null if it gave none. */
  @Nullable Duration retryDelay();

  /** Returns the first delay that {@code error} or one of its causes gives. */
  static @Nullable Duration of(Throwable error) {
    for (Throwable link = error; link != null; link = link.getCause()) {
      if (link instanceof RetryDelay source) {
        return source.retryDelay();
      }
    }
    return null;
  }
}
