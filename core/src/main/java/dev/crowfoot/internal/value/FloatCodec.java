package dev.crowfoot.internal.value;

import dev.crowfoot.Type;
import dev.crowfoot.internal.wire.WireReader;
import dev.crowfoot.internal.wire.WireWriter;

/** FLOAT64 and FLOAT32. Both travel as a double, or as text when they are not finite. */
public final class FloatCodec extends Codec {
  FloatCodec() {}

  /** Reads a FLOAT64 that is not NULL. */
  public static double read(byte[] data, int at, int end) {
    if (data[at] == Cells.NUMBER) {
      return WireReader.float64(data, at + 1);
    }
    return switch (StringCodec.read(data, at, end)) {
      case "NaN" -> Double.NaN;
      case "Infinity" -> Double.POSITIVE_INFINITY;
      case "-Infinity" -> Double.NEGATIVE_INFINITY;
      default -> throw Cells.unreadable("floating-point number");
    };
  }

  /** Reads a FLOAT32 that is not NULL. */
  public static float readFloat(byte[] data, int at, int end) {
    double wide = read(data, at, end);
    float narrow = (float) wide;
    if (Float.isInfinite(narrow) && !Double.isInfinite(wide)) {
      throw Cells.unreadable("FLOAT32");
    }
    return narrow;
  }

  @Override
  void encode(Type type, Object value, WireWriter out) {
    if (!(value instanceof Number given)) {
      throw mismatch(type, value);
    }
    double number = isNarrow(type) ? Numbers.toFloat(given) : Numbers.toDouble(given);
    if (Double.isFinite(number)) {
      out.float64(Cells.NUMBER_FIELD, number);
    } else {
      out.string(Cells.STRING_FIELD, Double.toString(number));
    }
  }

  @Override
  Object decode(Type type, byte[] data, int at, int end) {
    if (isNarrow(type)) {
      return readFloat(data, at, end);
    }
    return read(data, at, end);
  }

  @Override
  String text(Type type, byte[] data, int at, int end) {
    return decode(type, data, at, end).toString();
  }

  @Override
  boolean quoted() {
    return false;
  }

  private static boolean isNarrow(Type type) {
    return type.code() == Type.Code.FLOAT32;
  }
}
