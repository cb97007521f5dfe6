package dev.crowfoot.server.internal.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.grpc.netty.shaded.io.netty.buffer.ByteBufUtil;
import io.grpc.netty.shaded.io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads a payload's fields. Whatever is wrong with them is a {@link ProtocolException}. */
public final class PayloadReader {
  /** What an item of a list takes as Java objects, though it may be one byte on the wire. */
  private static final int BYTES_PER_ITEM = 64;

  private final byte[] data;
  private final LongConsumer charge;
  private int position;

  /** Tells {@code charge} of memory beyond the payload's own. It may refuse by throwing. */
  public PayloadReader(byte[] data, LongConsumer charge) {
    this.data = data;
    this.charge = charge;
  }

  public int u8() {
    return data[take(1)] & 0xFF;
  }

  public int u16() {
    return u8() | u8() << 8;
  }

  public int i32() {
    return (int) FrameWriter.INT.get(data, take(Integer.BYTES));
  }

  public long u32() {
    return Integer.toUnsignedLong(i32());
  }

  public long i64() {
    return (long) FrameWriter.LONG.get(data, take(Long.BYTES));
  }

  public boolean bool() {
    int value = u8();
    if (value > 1) {
      throw ProtocolException.malformed("a bool, or the first byte of a cell, must be 0 or 1");
    }
    return value == 1;
  }

  public byte[] bytes() {
    int start = take(u32());
    return Arrays.copyOfRange(data, start, position);
  }

  public String string() {
    int start = take(u32());
    int length = position - start;
    String text = new String(data, start, length, UTF_8);
    // Decoding turns what is invalid into U+FFFD, so only text with one needs a closer look.
    if (text.indexOf(0xFFFD) >= 0
        && !ByteBufUtil.isText(Unpooled.wrappedBuffer(data), start, length, UTF_8)) {
      throw ProtocolException.malformed("a string is not valid UTF-8");
    }
    return text;
  }

  /** Reads the length of a list. Each item takes a byte at least, which bounds it. */
  public int count() {
    return items(u32());
  }

  /** Accounts for items that are about to be read. */
  int items(long count) {
    require(count);
    charge.accept(count * BYTES_PER_ITEM);
    return (int) count;
  }

  public <T extends @Nullable Object> List<T> list(Supplier<T> item) {
    int count = count();
    List<T> items = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      items.add(item.get());
    }
    return items;
  }

  public boolean hasMore() {
    return position < data.length;
  }

  /** Checks that nothing is left. */
  public void end() {
    if (hasMore()) {
      throw ProtocolException.malformed("the payload goes on after its last field");
    }
  }

  private int take(long count) {
    require(count);
    int start = position;
    position += (int) count;
    return start;
  }

  private void require(long count) {
    if (count > data.length - position) {
      throw ProtocolException.malformed("the payload ends before its last field");
    }
  }
}
