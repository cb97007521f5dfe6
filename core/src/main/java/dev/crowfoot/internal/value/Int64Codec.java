package dev.crowfoot.internal.value;

import dev.crowfoot.Type;
import dev.crowfoot.internal.wire.WireWriter;

/** INT64, PG_OID and ENUM, which all travel as decimal text. */
public final class Int64Codec extends Codec {
  /** No number of this many digits overflows a {@code long}. */
  static final int SAFE_DIGITS = 18;

  Int64Codec() {}

  /** Reads a value that is not NULL. */
  public static long read(byte[] data, int at, int end) {
    int from = Cells.text(data, at);
    boolean negative = from < end && data[from] == '-';
    int first = negative ? from + 1 : from;
    if (first == end || end - first > SAFE_DIGITS + 1) {
      throw Cells.unreadable("INT64");
    }
    // Nineteen digits fit in 64 bits without a sign.
    long magnitude = 0;
    for (int i = first; i < end; i++) {
      int digit = data[i] - '0';
      if (digit < 0 || digit > 9) {
        throw Cells.unreadable("INT64");
      }
      magnitude = magnitude * 10 + digit;
    }
    if (magnitude < 0 && !(negative && magnitude == Long.MIN_VALUE)) {
      throw Cells.unreadable("INT64");
    }
    return negative ? -magnitude : magnitude;
  }

  @Override
  void encode(Type type, Object value, WireWriter out) {
    long number;
    if (value instanceof Number given) {
      number = Numbers.toLong(given);
    } else if (type.code() == Type.Code.ENUM && ProtoObjects.fits(type, value)) {
      number = ProtoObjects.number(value);
    } else {
      throw mismatch(type, value);
    }
    int mark = out.begin(Cells.STRING_FIELD);
    if (number >= 0) {
      out.digits(number, 1);
    } else {
      // The last digit goes by itself because the smallest long has no positive twin.
      out.ascii('-');
      if (number <= -10) {
        out.digits(-(number / 10), 1);
      }
      out.digits(-(number % 10), 1);
    }
    out.end(mark);
  }

  @Override
  Object decode(Type type, byte[] data, int at, int end) {
    return read(data, at, end);
  }

  @Override
  boolean quoted() {
    return false;
  }
}
