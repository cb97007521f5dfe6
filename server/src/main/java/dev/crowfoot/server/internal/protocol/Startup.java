package dev.crowfoot.server.internal.protocol;

/**
 * A client's first frame.
 *
 * @param version the highest that the client speaks
 * @param connectionString may hold credentials
 * @param token empty if the client has none
 */
public record Startup(int version, String connectionString, String token) {
  /** Reads a payload. A later version may have more fields, which are skipped. */
  public static Startup read(PayloadReader in) {
    Startup startup = new Startup(in.u16(), in.string(), in.string());
    if (startup.version == 0) {
      throw ProtocolException.malformed("the protocol's versions start at 1");
    }
    if (startup.version <= Frames.VERSION) {
      in.end();
    }
    return startup;
  }

  @Override
  public String toString() {
    return "Startup[version=" + version + "]";
  }
}
