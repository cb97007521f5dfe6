package dev.crowfoot.bench.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.grpc.HandlerRegistry;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerMethodDefinition;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.EventLoop;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.MultiThreadIoEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollIoHandler;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollServerSocketChannel;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The server's process, with one network thread. It prints its port. Each line on standard input
 * sets the latency in milliseconds, and is answered with the number of calls since the line before.
 */
public final class CannedSpanner extends HandlerRegistry {
  /** Spanner's limit. */
  private static final int CALLS_PER_CHANNEL = 100;

  private final Answers answers = new Answers();
  private final Map<String, ServerMethodDefinition<?, ?>> methods = new ConcurrentHashMap<>();
  private final AtomicLong calls = new AtomicLong();
  private final EventLoop loop;
  private volatile int latencyMillis;

  private CannedSpanner(EventLoop loop) {
    this.loop = loop;
  }

  /** Serves on loopback until standard input ends. */
  public static void main(String[] arguments) throws IOException {
    EventLoopGroup group = new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory());
    CannedSpanner spanner = new CannedSpanner(group.next());
    Server server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .bossEventLoopGroup(group)
            .workerEventLoopGroup(group)
            .channelType(EpollServerSocketChannel.class)
            .directExecutor()
            .flowControlWindow(4 << 20)
            .maxInboundMessageSize(100 << 20)
            .maxConcurrentCallsPerConnection(CALLS_PER_CHANNEL)
            .permitKeepAliveTime(1, TimeUnit.SECONDS)
            .permitKeepAliveWithoutCalls(true)
            .fallbackHandlerRegistry(spanner)
            .build()
            .start();
    System.out.println(server.getPort());
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      spanner.latencyMillis = Integer.parseInt(line);
      System.out.println(spanner.calls.getAndSet(0));
    }
    System.exit(0);
  }

  @Override
  public ServerMethodDefinition<?, ?> lookupMethod(String path, @Nullable String authority) {
    return methods.computeIfAbsent(path, this::define);
  }

  private ServerMethodDefinition<?, ?> define(String path) {
    String method = path.substring(path.indexOf('/') + 1);
    return ServerMethodDefinition.create(
        MethodDescriptor.newBuilder(new Requests(method), new Replies())
            .setFullMethodName(path)
            .setType(
                method.contains("Streaming")
                    ? MethodDescriptor.MethodType.SERVER_STREAMING
                    : MethodDescriptor.MethodType.UNARY)
            .build(),
        (call, headers) -> {
          calls.incrementAndGet();
          call.request(2);
          return new Exchange(call);
        });
  }

  /** Sends one call's replies, no faster than the client takes them. */
  private final class Exchange extends ServerCall.Listener<Iterator<Message>> {
    private final ServerCall<Iterator<Message>, Message> call;
    private @Nullable Iterator<Message> unsent;

    Exchange(ServerCall<Iterator<Message>, Message> call) {
      this.call = call;
    }

    @Override
    public void onMessage(Iterator<Message> replies) {
      int millis = latencyMillis;
      if (millis == 0) {
        start(replies);
      } else {
        loop.schedule(() -> start(replies), millis, TimeUnit.MILLISECONDS);
      }
    }

    @Override
    public void onReady() {
      while (unsent != null && call.isReady()) {
        call.sendMessage(unsent.next());
        if (!unsent.hasNext()) {
          unsent = null;
          call.close(Status.OK, new Metadata());
        }
      }
    }

    private void start(Iterator<Message> replies) {
      call.sendHeaders(new Metadata());
      unsent = replies;
      onReady();
    }
  }

  /** Reads a request straight into the replies that it gets. */
  private final class Requests implements MethodDescriptor.Marshaller<Iterator<Message>> {
    private final String method;

    Requests(String method) {
      this.method = method;
    }

    @Override
    public Iterator<Message> parse(InputStream request) {
      try {
        return answers.to(method, request);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public InputStream stream(Iterator<Message> replies) {
      throw new UnsupportedOperationException("A server sends no requests.");
    }
  }

  private static final class Replies implements MethodDescriptor.Marshaller<Message> {
    @Override
    public InputStream stream(Message reply) {
      return reply;
    }

    @Override
    public Message parse(InputStream reply) {
      throw new UnsupportedOperationException("A server reads no replies.");
    }
  }
}
