package dev.crowfoot.server.internal.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Writes frames one after another into an array that grows. */
public final class FrameWriter {
  static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private byte[] data = new byte[1024];
  private int size;
  private int payloadStart;

  public FrameWriter begin(int type, int id) {
    u8(type).i32(id).i32(0);
    payloadStart = size;
    return this;
  }

  /** Completes the frame and returns the length of its payload. */
  public int end() {
    int length = size - payloadStart;
    setInt(payloadStart - Integer.BYTES, length);
    return length;
  }

  public FrameWriter u8(int value) {
    int at = extend(1);
    data[at] = (byte) value;
    return this;
  }

  public FrameWriter u16(int value) {
    return u8(value).u8(value >> 8);
  }

  public FrameWriter bool(boolean value) {
    return u8(value ? 1 : 0);
  }

  public FrameWriter i32(int value) {
    setInt(extend(Integer.BYTES), value);
    return this;
  }

  public FrameWriter i64(long value) {
    int at = extend(Long.BYTES);
    LONG.set(data, at, value);
    return this;
  }

  public FrameWriter bytes(byte[] value) {
    return bytes(value, 0, value.length);
  }

  public FrameWriter bytes(byte[] source, int from, int length) {
    int at = i32(length).extend(length);
    System.arraycopy(source, from, data, at, length);
    return this;
  }

  public FrameWriter string(String value) {
    return bytes(value.getBytes(UTF_8));
  }

  /** Overwrites four bytes that were written earlier. */
  public void setInt(int at, int value) {
    INT.set(data, at, value);
  }

  public int size() {
    return size;
  }

  /** Takes back everything after the first {@code length} bytes. */
  public void truncate(int length) {
    size = length;
  }

  /** Returns the array whose first {@link #size} bytes have been written. Not a copy. */
  public byte[] array() {
    return data;
  }

  private int extend(int count) {
    int at = size;
    if (count > data.length - at) {
      // The slack keeps the cells after a huge one from doubling the array again.
      data = Arrays.copyOf(data, Math.max(Math.addExact(at + 1024, count), at + (at >> 1)));
    }
    size = at + count;
    return at;
  }
}
