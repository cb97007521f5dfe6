package dev.crowfoot.internal.value;

import dev.crowfoot.internal.wire.WireReader;
import java.nio.charset.StandardCharsets;

/** Checks eight characters of digits and separators at once, as the bytes of one {@code long}. */
record DigitPattern(long zeros, long headroom) {
  private static final long HIGH_BITS = 0x8080808080808080L;

  /** Takes eight characters in which {@code 0} stands for any digit. */
  static DigitPattern of(String pattern) {
    byte[] zeros = pattern.getBytes(StandardCharsets.US_ASCII);
    byte[] headroom = new byte[Long.BYTES];
    for (int i = 0; i < headroom.length; i++) {
      headroom[i] = (byte) (Byte.MAX_VALUE - (zeros[i] == '0' ? 9 : 0));
    }
    return new DigitPattern(WireReader.int64(zeros, 0), WireReader.int64(headroom, 0));
  }

  /** Returns the number whose two digits start at character {@code place} of a match. */
  static int twoDigits(long match, int place) {
    return (int) ((match * 10 + (match >>> Byte.SIZE)) >>> (place * Byte.SIZE)) & 0xFF;
  }

  /** Returns the value of each digit in its byte, or a negative number if the text differs. */
  long match(byte[] data, int at) {
    long digits = WireReader.int64(data, at) ^ zeros;
    // Adding the headroom sets the high bit of any byte that is above its largest value.
    return ((digits | (digits + headroom)) & HIGH_BITS) == 0 ? digits : -1;
  }
}
