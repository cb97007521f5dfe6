package dev.crowfoot.server.internal.net;

import java.security.SecureRandom;
import java.util.HexFormat;

/** Makes the secrets that clients must show. */
public final class Tokens {
  private Tokens() {}

  /** Returns 256 random bits, as text that needs no quoting anywhere. */
  public static String random() {
    byte[] bits = new byte[32];
    new SecureRandom().nextBytes(bits);
    return HexFormat.of().formatHex(bits);
  }
}
