package dev.crowfoot.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.crowfoot.internal.error.Errors;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;

/** Builds one protobuf message. Every call writes its field, even with a default value. */
public final class WireWriter {
  private static final int MAX_SIZE = Integer.MAX_VALUE - 16;
  private static final int MAX_TAG_AND_NUMBER = 15;
  private static final int MAX_DIGITS = 19;

  /** Spare room, so that closing the messages around one huge value does not double the buffer. */
  private static final int SLACK = 64;

  private byte[] buffer;
  private int size;

  public WireWriter() {
    this(128);
  }

  public WireWriter(int capacity) {
    buffer = new byte[capacity];
  }

  /** Writes an integer or an enum's number. */
  public WireWriter varint(int field, long value) {
    reserve(MAX_TAG_AND_NUMBER);
    putVarint(field << 3 | WireReader.VARINT);
    putVarint(value);
    return this;
  }

  public WireWriter bool(int field, boolean value) {
    return varint(field, value ? 1 : 0);
  }

  /** Writes a {@code double}. */
  public WireWriter float64(int field, double value) {
    reserve(MAX_TAG_AND_NUMBER);
    putVarint(field << 3 | WireReader.FIXED64);
    long bits = Double.doubleToRawLongBits(value);
    for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
      buffer[size++] = (byte) (bits >>> shift);
    }
    return this;
  }

  /** Writes text as UTF-8. An unpaired surrogate is an error. */
  public WireWriter string(int field, String value) {
    int start = size;
    int length = value.length();
    header(field, length);
    byte[] out = buffer;
    int at = size;
    for (int i = 0; i < length; i++) {
      char c = value.charAt(i);
      if (c >= 0x80) {
        size = start;
        return bytes(field, Utf8.checked(value).getBytes(UTF_8));
      }
      out[at + i] = (byte) c;
    }
    size = at + length;
    return this;
  }

  /** Writes bytes, or a message that is already encoded. */
  public WireWriter bytes(int field, byte[] value) {
    return bytes(field, value, 0, value.length);
  }

  public WireWriter bytes(int field, byte[] source, int from, int to) {
    header(field, to - from);
    return raw(source, from, to);
  }

  /** Appends fields that are already encoded, tags included. */
  public WireWriter raw(byte[] fields) {
    return raw(fields, 0, fields.length);
  }

  public WireWriter raw(byte[] source, int from, int to) {
    reserve(to - from);
    System.arraycopy(source, from, buffer, size, to - from);
    size += to - from;
    return this;
  }

  /** Appends one ASCII character to a string that {@link #begin} opened. */
  public WireWriter ascii(char c) {
    reserve(1);
    buffer[size++] = (byte) c;
    return this;
  }

  /** Appends a number that is not negative, padded with zeros to at least {@code width} digits. */
  public WireWriter digits(long value, int width) {
    int count = 1;
    for (long bound = 10; count < MAX_DIGITS && value >= bound; bound *= 10) {
      count++;
    }
    count = Math.max(count, width);
    reserve(count);
    long rest = value;
    for (int at = size + count - 1; at >= size; at--) {
      buffer[at] = (byte) ('0' + rest % 10);
      rest /= 10;
    }
    size += count;
    return this;
  }

  /** Writes a {@code google.protobuf.Duration}, whose two parts have the same sign. */
  public WireWriter duration(int field, Duration value) {
    return value.isNegative() && value.getNano() > 0
        ? time(field, value.getSeconds() + 1, value.getNano() - 1_000_000_000)
        : time(field, value.getSeconds(), value.getNano());
  }

  /** Writes a {@code google.protobuf.Timestamp}. */
  public WireWriter timestamp(int field, Instant value) {
    return time(field, value.getEpochSecond(), value.getNano());
  }

  /** Opens a nested message. Pass the result to {@link #end}, innermost first. */
  public int begin(int field) {
    header(field, 0);
    return size;
  }

  /** Closes a nested message. */
  public void end(int mark) {
    int length = size - mark;
    if (length < 0x80) {
      buffer[mark - 1] = (byte) length;
      return;
    }
    // Only one byte was set aside for the length, which is enough for most messages.
    int extra = (31 - Integer.numberOfLeadingZeros(length)) / 7;
    reserve(extra);
    System.arraycopy(buffer, mark, buffer, mark + extra, length);
    size = mark - 1;
    putVarint(length);
    size += length;
  }

  public int size() {
    return size;
  }

  /** Forgets what was written since {@link #size} returned {@code earlierSize}. */
  public void truncate(int earlierSize) {
    size = earlierSize;
  }

  /** Appends all that {@code other} holds. */
  public WireWriter append(WireWriter other) {
    return raw(other.buffer, 0, other.size);
  }

  /** Returns a copy of what has been written. */
  public byte[] toByteArray() {
    return Arrays.copyOf(buffer, size);
  }

  private WireWriter time(int field, long seconds, int nanos) {
    int mark = begin(field);
    varint(WireReader.SECONDS, seconds).varint(WireReader.NANOS, nanos).end(mark);
    return this;
  }

  private void header(int field, int length) {
    reserve((long) MAX_TAG_AND_NUMBER + length);
    putVarint(field << 3 | WireReader.DELIMITED);
    putVarint(length);
  }

  private void putVarint(long value) {
    long rest = value;
    while ((rest & ~0x7FL) != 0) {
      buffer[size++] = (byte) (rest | 0x80);
      rest >>>= 7;
    }
    buffer[size++] = (byte) rest;
  }

  private void reserve(long more) {
    if (more > buffer.length - size) {
      grow(size + more);
    }
  }

  private void grow(long needed) {
    if (needed > MAX_SIZE) {
      throw Errors.limit("A message cannot be larger than 2 GiB");
    }
    long capacity = Math.max(needed + SLACK, 2L * buffer.length);
    buffer = Arrays.copyOf(buffer, (int) Math.min(MAX_SIZE, capacity));
  }
}
