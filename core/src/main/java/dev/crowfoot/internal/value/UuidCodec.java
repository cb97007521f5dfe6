package dev.crowfoot.internal.value;

import dev.crowfoot.Type;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.HexFormat;
import java.util.Locale;
import java.util.UUID;

/** UUID, as lower-case hexadecimal in groups of 8, 4, 4, 4 and 12. */
final class UuidCodec extends Codec {
  private static final int LENGTH = 36;

  @Override
  void encode(Type type, Object value, WireWriter out) {
    if (!(value instanceof UUID || value instanceof String)) {
      throw mismatch(type, value);
    }
    String text = value.toString();
    if (!isValid(text)) {
      throw Errors.invalid("A UUID is written as hexadecimal digits in groups of 8-4-4-4-12");
    }
    out.string(Cells.STRING_FIELD, text.toLowerCase(Locale.ROOT));
  }

  @Override
  Object decode(Type type, byte[] data, int at, int end) {
    String text = StringCodec.read(data, at, end);
    if (!isValid(text)) {
      throw Cells.unreadable("UUID");
    }
    return UUID.fromString(text);
  }

  /** The JDK's parser takes groups of any length, and silently drops their leading digits. */
  private static boolean isValid(String text) {
    if (text.length() != LENGTH) {
      return false;
    }
    for (int i = 0; i < LENGTH; i++) {
      boolean dash = i == 8 || i == 13 || i == 18 || i == 23;
      if (dash ? text.charAt(i) != '-' : !HexFormat.isHexDigit(text.charAt(i))) {
        return false;
      }
    }
    return true;
  }
}
