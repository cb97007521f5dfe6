package dev.crowfoot.testkit;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.nio.NioEventLoopGroup;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** The testkit's own threads, shared with no client under test, and gRPC methods as plain bytes. */
final class Transport {
  static final String LOOPBACK = "127.0.0.1";
  static final int MAX_MESSAGE_BYTES = 256 << 20;

  /** Only calls to the emulator block; gates, latency and slow readers hold no thread. */
  static final ExecutorService WORKERS = workers();

  // The replacement's classes are missing from the older gRPC releases that users may have.
  @SuppressWarnings("deprecation")
  static final EventLoopGroup NETWORK = new NioEventLoopGroup(1, daemons("strict-spanner-io-"));

  private static final MethodDescriptor.Marshaller<byte[]> BYTES =
      new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(byte[] value) {
          return new ByteArrayInputStream(value);
        }

        @Override
        public byte[] parse(InputStream stream) {
          try {
            return stream.readAllBytes();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        }
      };

  private Transport() {}

  /** On the wire, a unary method is a stream of one message. */
  static MethodDescriptor<byte[], byte[]> method(String fullName) {
    return MethodDescriptor.newBuilder(BYTES, BYTES)
        .setType(MethodDescriptor.MethodType.SERVER_STREAMING)
        .setFullMethodName(fullName)
        .build();
  }

  static Metadata.Key<String> header(String name) {
    return Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER);
  }

  static <T> T parse(Parser<T> parser, byte[] bytes) {
    try {
      return parser.parseFrom(bytes);
    } catch (InvalidProtocolBufferException e) {
      throw Statuses.error(StatusCode.INVALID_ARGUMENT, "Malformed message: " + e.getMessage());
    }
  }

  private static ExecutorService workers() {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            24, 24, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), daemons("strict-spanner-"));
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  private static ThreadFactory daemons(String prefix) {
    AtomicInteger count = new AtomicInteger();
    return task -> {
      Thread thread = new Thread(task, prefix + count.incrementAndGet());
      thread.setDaemon(true);
      return thread;
    };
  }
}
