package dev.crowfoot.internal.value;

import dev.crowfoot.Type;
import dev.crowfoot.internal.wire.WireReader;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Values with no known type, which are taken for what they are on the wire. */
final class UnknownCodec extends Codec {
  @Override
  void encode(Type type, Object value, WireWriter out) {
    Codecs.encode(Inference.typeOf(value), value, out);
  }

  @Override
  Object decode(Type type, byte[] data, int at, int end) {
    return switch (data[at]) {
      case Cells.STRING -> StringCodec.read(data, at, end);
      case Cells.NUMBER -> FloatCodec.read(data, at, end);
      case Cells.BOOL -> Cells.bool(data, at);
      case Cells.LIST -> new ArrayCodec().decode(Type.array(type), data, at, end);
      default -> decodeObject(new WireReader(data, Cells.inside(data, at), end));
    };
  }

  @Override
  String text(Type type, byte[] data, int at, int end) {
    return decode(type, data, at, end).toString();
  }

  private static Map<String, @Nullable Object> decodeObject(WireReader entries) {
    Map<String, @Nullable Object> object = new TreeMap<>();
    while (entries.next()) {
      // A canonical entry is its key and then its value.
      WireReader entry = entries.message();
      entry.next();
      String key = entry.string();
      entry.next();
      object.put(key, Codecs.decode(Type.UNKNOWN, entry.data(), entry.start(), entry.end()));
    }
    return Collections.unmodifiableMap(object);
  }
}
