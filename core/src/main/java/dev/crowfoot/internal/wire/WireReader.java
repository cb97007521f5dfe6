package dev.crowfoot.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;

/**
 * Walks the fields of one protobuf message. A value need not be read, and may be read twice.
 * Malformed input raises {@link SpannerException} and nothing else.
 */
public final class WireReader {
  public static final int VARINT = 0;
  public static final int FIXED64 = 1;
  public static final int DELIMITED = 2;
  private static final int START_GROUP = 3;
  private static final int END_GROUP = 4;
  private static final int FIXED32 = 5;

  // The fields of both google.protobuf.Timestamp and google.protobuf.Duration.
  static final int SECONDS = 1;
  static final int NANOS = 2;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final byte[] data;
  private final int limit;
  private int position;
  private int tag;
  private int start;
  private long number;

  public WireReader(byte[] data) {
    this(data, 0, data.length);
  }

  /** Reads the message in {@code data[from, to)}. */
  public WireReader(byte[] data, int from, int to) {
    this.data = data;
    this.position = from;
    this.limit = to;
  }

  /** Moves to the next field. Returns false at the end of the message. */
  public boolean next() {
    if (position == limit) {
      return false;
    }
    readField();
    if (wireType() == START_GROUP) {
      skipGroup();
    } else if (wireType() == END_GROUP) {
      throw malformed("a group ends that never began");
    }
    return true;
  }

  public int field() {
    return tag >>> 3;
  }

  public int wireType() {
    return tag & 7;
  }

  /** Returns the array being read, which {@link #start} and {@link #end} refer to. */
  public byte[] data() {
    return data;
  }

  /** Returns where the content of this length-delimited field starts. */
  public int start() {
    expect(DELIMITED);
    return start;
  }

  /** Returns where this field ends. */
  public int end() {
    return position;
  }

  public long varint() {
    expect(VARINT);
    return number;
  }

  public boolean bool() {
    return varint() != 0;
  }

  public double float64() {
    expect(FIXED64);
    return float64(data, start);
  }

  /** Reads the eight bytes of a {@code double}. */
  public static double float64(byte[] data, int at) {
    return Double.longBitsToDouble(int64(data, at));
  }

  /** Reads eight bytes, the least significant first. */
  public static long int64(byte[] data, int at) {
    return (long) LONGS.get(data, at);
  }

  public String string() {
    return new String(data, start(), position - start, UTF_8);
  }

  public byte[] bytes() {
    return Arrays.copyOfRange(data, start(), position);
  }

  /** Returns a reader of the nested message, over the same array. */
  public WireReader message() {
    return new WireReader(data, start(), position);
  }

  public Instant timestamp() {
    try {
      return Instant.EPOCH.plus(duration());
    } catch (DateTimeException | ArithmeticException e) {
      throw malformed("a timestamp is out of range");
    }
  }

  public Duration duration() {
    long seconds = 0;
    int nanos = 0;
    WireReader in = message();
    while (in.next()) {
      if (in.field() == SECONDS) {
        seconds = in.varint();
      } else if (in.field() == NANOS) {
        nanos = (int) in.varint();
      }
    }
    try {
      return Duration.ofSeconds(seconds, nanos);
    } catch (ArithmeticException e) {
      throw malformed("a duration is out of range");
    }
  }

  private void readField() {
    long wide = readVarint();
    if (wide >>> 32 != 0 || wide < 8) {
      throw malformed("a field has no valid number");
    }
    tag = (int) wide;
    switch (wireType()) {
      case VARINT -> number = readVarint();
      case FIXED64 -> take(8);
      case DELIMITED -> take(readVarint());
      case FIXED32 -> take(4);
      case START_GROUP, END_GROUP -> {}
      default -> throw malformed("a field has an unknown wire type");
    }
  }

  private void skipGroup() {
    int opening = tag;
    int depth = 1;
    while (depth > 0) {
      readField();
      if (wireType() == START_GROUP) {
        depth++;
      } else if (wireType() == END_GROUP) {
        depth--;
      }
    }
    tag = opening;
  }

  private void take(long length) {
    if (length < 0 || length > limit - position) {
      throw malformed("a field runs past the end");
    }
    start = position;
    position += (int) length;
  }

  private long readVarint() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE && position < limit; shift += 7) {
      byte next = data[position++];
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw malformed("a number does not end");
  }

  private void expect(int wireType) {
    if (wireType() != wireType) {
      throw malformed("field " + field() + " has the wrong wire type");
    }
  }

  private static SpannerException malformed(String why) {
    return Errors.malformed("Malformed protobuf message: " + why);
  }
}
