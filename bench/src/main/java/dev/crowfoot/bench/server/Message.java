package dev.crowfoot.bench.server;

import com.google.protobuf.MessageLite;
import io.grpc.Drainable;
import io.grpc.KnownLength;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** A message made of encoded parts. Protobuf reads parts that follow each other as one. */
final class Message extends InputStream implements KnownLength, Drainable {
  private final byte[][] parts;

  Message(byte[]... parts) {
    this.parts = parts;
  }

  static byte[] encode(MessageLite.Builder message) {
    return message.build().toByteArray();
  }

  @Override
  public int available() {
    int size = 0;
    for (byte[] part : parts) {
      size += part.length;
    }
    return size;
  }

  @Override
  public int drainTo(OutputStream target) throws IOException {
    for (byte[] part : parts) {
      target.write(part);
    }
    return available();
  }

  @Override
  public int read() {
    throw new UnsupportedOperationException("gRPC drains a message; it does not read it.");
  }

  @Override
  public int read(byte[] target, int from, int length) {
    return read();
  }
}
