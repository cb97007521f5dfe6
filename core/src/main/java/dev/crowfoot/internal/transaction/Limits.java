package dev.crowfoot.internal.transaction;

import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;

/** The bounds on what the driver gathers in memory or in one request. */
public final class Limits {
  /** How many updates the driver puts in one request by its own choice. */
  public static final int GROUP_STATEMENTS = 1000;

  /** How large such a request may grow. Spanner takes 10 MiB. */
  public static final long GROUP_BYTES = 8L << 20;

  private static final long BUFFER_BYTES =
      Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 4);

  private Limits() {}

  static boolean canBuffer(long bytes) {
    return bytes <= BUFFER_BYTES;
  }

  /** Refuses to let {@code what} grow to {@code bytes} if that is too much to hold. */
  public static void checkBuffer(long bytes, String what) {
    if (!canBuffer(bytes)) {
      throw tooLarge(what);
    }
  }

  static SpannerException tooLarge(String what) {
    return Errors.limit(
        what + " would take more than " + (BUFFER_BYTES >> 20) + " MiB of memory. Split the work.");
  }
}
