package dev.crowfoot.server.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.crowfoot.Dialect;
import dev.crowfoot.server.internal.protocol.FrameDecoder.Frame;
import io.grpc.netty.shaded.io.netty.buffer.ByteBuf;
import io.grpc.netty.shaded.io.netty.buffer.Unpooled;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs its seeds in every build, and fuzzes with JAZZER_FUZZ=1. */
class FrameFuzzTest {
  private static final byte[] STARTUP = Vectors.startingWith("request.").get("startup");

  static Stream<byte[]> seeds() {
    Stream<byte[]> values =
        Vectors.startingWith("value.").values().stream().map(FrameFuzzTest::asParameter);
    return Stream.concat(Vectors.startingWith("request.").values().stream(), values);
  }

  @MethodSource("seeds")
  @FuzzTest(maxDuration = "20s")
  void anyBytesGiveRequestsOrAProtocolError(byte[] input) {
    if (input == null) {
      return;
    }
    AtomicLong charged = new AtomicLong();
    FrameDecoder decoder = new FrameDecoder(charged::addAndGet);
    if (input.length == 0 || input[0] != Frames.STARTUP) {
      decoder.next(Unpooled.wrappedBuffer(STARTUP));
    }
    ByteBuf bytes = Unpooled.wrappedBuffer(input);
    try {
      for (Frame frame; (frame = decoder.next(bytes)) != null; ) {
        PayloadReader in = new PayloadReader(frame.payload, more -> {});
        if (frame.type == Frames.STARTUP) {
          assertThat(Startup.read(in).version()).isPositive();
        } else if (frame.type < Frames.CANCEL) {
          assertThat(RequestReader.read(frame.type, in, Dialect.POSTGRESQL)).isNotNull();
          assertThat(in.hasMore()).isFalse();
        }
      }
    } catch (ProtocolException e) {
      assertThat(e.detail()).hasSizeLessThan(100);
    }
    assertThat(charged.get()).isLessThanOrEqualTo(8L * (input.length + STARTUP.length));
  }

  private static byte[] asParameter(byte[] value) {
    FrameWriter out = new FrameWriter();
    out.begin(Frames.EXECUTE, 1).u8(0).i32(0).string("SELECT ?").i32(1).string("");
    for (byte b : value) {
      out.u8(b);
    }
    out.i32(0).end();
    return Arrays.copyOf(out.array(), out.size());
  }
}
