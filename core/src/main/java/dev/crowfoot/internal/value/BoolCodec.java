package dev.crowfoot.internal.value;

import dev.crowfoot.Type;
import dev.crowfoot.internal.wire.WireWriter;

/** BOOL. */
final class BoolCodec extends Codec {
  @Override
  void encode(Type type, Object value, WireWriter out) {
    if (!(value instanceof Boolean flag)) {
      throw mismatch(type, value);
    }
    out.bool(Cells.BOOL_FIELD, flag);
  }

  @Override
  Object decode(Type type, byte[] data, int at, int end) {
    return Cells.bool(data, at);
  }

  @Override
  String text(Type type, byte[] data, int at, int end) {
    return String.valueOf(Cells.bool(data, at));
  }

  @Override
  boolean quoted() {
    return false;
  }
}
