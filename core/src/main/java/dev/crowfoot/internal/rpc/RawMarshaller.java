package dev.crowfoot.internal.rpc;

import io.grpc.Drainable;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** Hands messages to and from gRPC as their bytes, with one copy each way. */
final class RawMarshaller implements MethodDescriptor.Marshaller<byte[]> {
  static final RawMarshaller INSTANCE = new RawMarshaller();

  private RawMarshaller() {}

  @Override
  public InputStream stream(byte[] message) {
    return new Outbound(message);
  }

  @Override
  public byte[] parse(InputStream in) {
    try {
      if (!(in instanceof KnownLength)) {
        return in.readAllBytes();
      }
      byte[] message = new byte[in.available()];
      if (in.readNBytes(message, 0, message.length) < message.length) {
        throw new IOException("A message is shorter than its stated length.");
      }
      return message;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static final class Outbound extends ByteArrayInputStream
      implements KnownLength, Drainable {
    Outbound(byte[] message) {
      super(message);
    }

    @Override
    public int drainTo(OutputStream target) throws IOException {
      int length = count - pos;
      target.write(buf, pos, length);
      pos = count;
      return length;
    }
  }
}
