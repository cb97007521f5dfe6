package dev.crowfoot.internal.value;

import com.google.spanner.v1.KeyRange;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Value;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.List;

/** Encodes keys, as bodies of {@code ListValue}, and sets of them, as bodies of {@code KeySet}. */
public final class Keys {
  private Keys() {}

  public static byte[] key(List<?> parts) {
    WireWriter out = new WireWriter(48);
    int position = 0;
    for (Object part : parts) {
      position++;
      try {
        if (part instanceof Value wrapped) {
          Internals.of(wrapped).refuseCommitTimestamp();
        }
        Encoded.writeElement(out, part);
      } catch (SpannerException e) {
        throw Encoded.at("Key part " + position, e);
      }
    }
    return out.toByteArray();
  }

  public static byte[] all() {
    return new WireWriter().bool(com.google.spanner.v1.KeySet.ALL_FIELD_NUMBER, true).toByteArray();
  }

  /** Adds one key to a set. */
  public static void add(WireWriter set, byte[] key) {
    set.bytes(com.google.spanner.v1.KeySet.KEYS_FIELD_NUMBER, key);
  }

  public static byte[] range(byte[] start, boolean startClosed, byte[] end, boolean endClosed) {
    WireWriter out = new WireWriter();
    int mark = out.begin(com.google.spanner.v1.KeySet.RANGES_FIELD_NUMBER);
    out.bytes(
        startClosed ? KeyRange.START_CLOSED_FIELD_NUMBER : KeyRange.START_OPEN_FIELD_NUMBER, start);
    out.bytes(endClosed ? KeyRange.END_CLOSED_FIELD_NUMBER : KeyRange.END_OPEN_FIELD_NUMBER, end);
    out.end(mark);
    return out.toByteArray();
  }
}
