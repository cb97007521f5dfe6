package dev.crowfoot.internal.value;

import dev.crowfoot.Type;
import dev.crowfoot.internal.wire.WireWriter;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;

/** BYTES and PROTO, which travel as Base64. */
public final class BytesCodec extends Codec {
  BytesCodec() {}

  /** Reads a value that is not NULL into a new array. */
  public static byte[] read(byte[] data, int at, int end) {
    int from = Cells.text(data, at);
    try {
      ByteBuffer decoded = Base64.getDecoder().decode(ByteBuffer.wrap(data, from, end - from));
      int start = decoded.arrayOffset();
      byte[] bytes = decoded.array();
      return bytes.length == decoded.limit()
          ? bytes
          : Arrays.copyOfRange(bytes, start, start + decoded.limit());
    } catch (IllegalArgumentException e) {
      throw Cells.unreadable("Base64 string");
    }
  }

  @Override
  void encode(Type type, Object value, WireWriter out) {
    byte[] bytes;
    if (value instanceof byte[] given) {
      bytes = given;
    } else if (type.code() == Type.Code.PROTO && ProtoObjects.fits(type, value)) {
      bytes = ProtoObjects.serialize(value);
    } else {
      throw mismatch(type, value);
    }
    out.bytes(Cells.STRING_FIELD, Base64.getEncoder().encode(bytes));
  }

  @Override
  Object decode(Type type, byte[] data, int at, int end) {
    return read(data, at, end);
  }
}
