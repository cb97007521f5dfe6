package dev.crowfoot.server.internal.protocol;

import io.grpc.netty.shaded.io.netty.buffer.ByteBuf;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Cuts a client's bytes into frames. Memory follows the bytes that arrive, never a length. */
public final class FrameDecoder {
  /** A request is held as bytes, as Java values, and twice more on its way to Spanner. */
  private static final int COPIES_HELD = 4;

  private static final byte[] EMPTY = {};

  /** One whole frame, and the memory that was charged for it. */
  public static final class Frame {
    public final int type;
    public final int id;
    public final byte[] payload;

    private Frame(int type, int id, byte[] payload) {
      this.type = type;
      this.id = id;
      this.payload = payload;
    }

    /** Returns the memory that was charged for this frame, which its receiver gives back. */
    public long cost() {
      return (long) COPIES_HELD * payload.length;
    }
  }

  private final LongConsumer charge;
  private final byte[] header = new byte[Frames.HEADER_BYTES];
  private int headerFilled;
  private boolean first = true;

  private int type;
  private int id;
  private int length;
  private byte[] payload = EMPTY;
  private int payloadFilled;

  /** Tells {@code charge} of memory before it is taken. It may refuse by throwing. */
  public FrameDecoder(LongConsumer charge) {
    this.charge = charge;
  }

  /** Returns the next frame, or null once {@code in} is used up. */
  public @Nullable Frame next(ByteBuf in) {
    if (headerFilled < header.length) {
      int count = Math.min(header.length - headerFilled, in.readableBytes());
      in.readBytes(header, headerFilled, count);
      headerFilled += count;
      if (headerFilled < header.length) {
        return null;
      }
      readHeader();
    }
    int count = Math.min(length - payloadFilled, in.readableBytes());
    if (payloadFilled + count > payload.length) {
      int capacity = Math.min(length, Math.max(payloadFilled + count, 2 * payload.length));
      charge.accept((long) COPIES_HELD * (capacity - payload.length));
      payload = Arrays.copyOf(payload, capacity);
    }
    in.readBytes(payload, payloadFilled, count);
    payloadFilled += count;
    if (payloadFilled < length) {
      return null;
    }
    Frame frame = new Frame(type, id, payload);
    discard();
    return frame;
  }

  /** Lets go of a frame that has only partly arrived. */
  public void discard() {
    headerFilled = 0;
    payloadFilled = 0;
    payload = EMPTY;
  }

  private void readHeader() {
    PayloadReader in = new PayloadReader(header, charge);
    type = in.u8();
    id = in.i32();
    long declared = in.u32();
    if (first != (type == Frames.STARTUP)) {
      throw ProtocolException.malformed("Startup must come first, and only once");
    }
    first = false;
    if (id == 0) {
      throw ProtocolException.malformed("the id 0 is the server's own");
    }
    switch (type) {
      case Frames.STARTUP -> atMost(Frames.MAX_STARTUP_BYTES, declared, "Startup");
      case Frames.EXECUTE, Frames.DESCRIBE, Frames.EXECUTE_BATCH, Frames.BEGIN, Frames.MUTATE ->
          atMost(Frames.MAX_PAYLOAD_BYTES, declared, "A request");
      case Frames.COMMIT,
          Frames.ROLLBACK,
          Frames.RESET,
          Frames.PING,
          Frames.CLOSE,
          Frames.CANCEL,
          Frames.CLOSE_RESULT ->
          exactly(0, declared);
      case Frames.CREDIT -> exactly(Integer.BYTES, declared);
      default -> throw ProtocolException.malformed("there is no request of type " + type);
    }
    length = (int) declared;
  }

  private static void atMost(int limit, long declared, String what) {
    if (declared > limit) {
      throw ProtocolException.limit(what + " cannot be larger than " + (limit >> 20) + " MiB");
    }
  }

  private void exactly(int expected, long declared) {
    if (declared != expected) {
      throw ProtocolException.malformed(
          "a frame of type " + type + " has a payload of " + expected + " bytes");
    }
  }
}
