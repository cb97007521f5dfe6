package dev.crowfoot.internal.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.crowfoot.Type;
import dev.crowfoot.internal.wire.WireWriter;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;

/** STRING, JSON and PG_JSONB. Spanner judges whether a document is valid JSON. */
public final class StringCodec extends Codec {
  private static final char REPLACEMENT = 0xFFFD;

  StringCodec() {}

  /** Reads a value that travels as a string and is not NULL. */
  public static String read(byte[] data, int at, int end) {
    int from = Cells.text(data, at);
    String text = new String(data, from, end - from, UTF_8);
    // The search costs nothing for Latin-1 text, which cannot hold the character.
    if (text.indexOf(REPLACEMENT) >= 0) {
      checkUtf8(data, from, end);
    }
    return text;
  }

  @Override
  void encode(Type type, Object value, WireWriter out) {
    if (!(value instanceof String text)) {
      throw mismatch(type, value);
    }
    out.string(Cells.STRING_FIELD, text);
  }

  @Override
  Object decode(Type type, byte[] data, int at, int end) {
    return read(data, at, end);
  }

  private static void checkUtf8(byte[] data, int from, int to) {
    try {
      UTF_8.newDecoder().decode(ByteBuffer.wrap(data, from, to - from));
    } catch (CharacterCodingException e) {
      throw Cells.unreadable("UTF-8 string");
    }
  }
}
