package dev.crowfoot.internal.value;

import dev.crowfoot.Interval;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Type;
import dev.crowfoot.internal.wire.WireWriter;

/** INTERVAL, as ISO 8601 text. */
final class IntervalCodec extends Codec {
  @Override
  void encode(Type type, Object value, WireWriter out) {
    Object interval = value instanceof String text ? Interval.parse(text) : value;
    if (!(interval instanceof Interval)) {
      throw mismatch(type, value);
    }
    out.string(Cells.STRING_FIELD, interval.toString());
  }

  @Override
  Object decode(Type type, byte[] data, int at, int end) {
    try {
      return Interval.parse(StringCodec.read(data, at, end));
    } catch (SpannerException e) {
      throw Cells.unreadable("INTERVAL");
    }
  }
}
