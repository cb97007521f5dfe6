package dev.crowfoot.server.internal.protocol;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;

/** A malformed frame or a breach of a limit. It ends the socket, and never repeats the input. */
public final class ProtocolException extends SpannerException {
  private static final long serialVersionUID = 1;

  private ProtocolException(ErrorCode code, String detail) {
    super(code, detail);
  }

  public static ProtocolException malformed(String problem) {
    return new ProtocolException(ErrorCode.INVALID_ARGUMENT, "Malformed frame: " + problem);
  }

  public static ProtocolException limit(String detail) {
    return new ProtocolException(ErrorCode.RESOURCE_EXHAUSTED, detail);
  }

  @Override
  public String sqlState() {
    return code() == ErrorCode.RESOURCE_EXHAUSTED ? "08004" : "08P01";
  }
}
