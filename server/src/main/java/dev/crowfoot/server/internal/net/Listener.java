package dev.crowfoot.server.internal.net;

import dev.crowfoot.server.internal.protocol.ProtocolException;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Accepts sockets and ends them. It uses the JDK's transport, which is the same everywhere. */
public final class Listener {
  private static final int BACKLOG = 4096;
  private static final WriteBufferWaterMark UNSENT_BYTES =
      new WriteBufferWaterMark(64 << 10, 128 << 10);

  /** A little more than the core gives a commit that has been sent. */
  private static final Duration CLOSE_WAIT = Duration.ofSeconds(15);

  final ClientPolicy policy;
  final Duration startupTimeout;
  final AtomicLong freeMemory = new AtomicLong(Runtime.getRuntime().maxMemory() / 2);

  private final int maxConnections;
  private final EventLoopGroup loops =
      new MultiThreadIoEventLoopGroup(
          Runtime.getRuntime().availableProcessors(),
          new DefaultThreadFactory("crowfoot-server", true),
          NioIoHandler.newFactory());

  /** Every socket that still holds anything, and those of them that count against the limit. */
  private final Set<ClientSocket> sockets = ConcurrentHashMap.newKeySet();

  private final Set<ClientSocket> served = ConcurrentHashMap.newKeySet();

  private volatile @Nullable Channel acceptor;
  private volatile @Nullable SocketFile file;
  private volatile boolean accepting = true;

  public Listener(ClientPolicy policy, int maxConnections, Duration startupTimeout) {
    this.policy = policy;
    this.maxConnections = maxConnections;
    this.startupTimeout = startupTimeout;
  }

  /** Listens on a Unix domain socket, and returns the address that clients use. */
  public String listen(Path path) throws IOException {
    file =
        SocketFile.create(
            path, at -> bind(NioServerDomainSocketChannel::new, UnixDomainSocketAddress.of(at)));
    return "unix:" + path;
  }

  /** Listens on the loopback interface, and returns the address that clients use. */
  public String listen(int port) throws IOException {
    InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    SocketAddress bound = bind(NioServerSocketChannel::new, new InetSocketAddress(loopback, port));
    return "tcp:127.0.0.1:" + ((InetSocketAddress) bound).getPort();
  }

  /** Stops listening, and waits for each socket to finish its work, for {@code limit} at most. */
  public void drain(Duration limit) {
    stopAccepting();
    sockets.forEach(ClientSocket::drain);
    awaitSockets(limit);
  }

  /** Ends every socket, waits for their rollbacks, and ends the threads. */
  public void close() {
    stopAccepting();
    if (!loops.isShuttingDown()) {
      sockets.forEach(ClientSocket::shutDown);
      awaitSockets(CLOSE_WAIT);
    }
    loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(CLOSE_WAIT.toMillis());
  }

  void admit(ClientSocket socket) {
    sockets.add(socket);
    socket.gone().thenRun(() -> sockets.remove(socket));
    if (!accepting) {
      socket.shutDown();
    } else if (!reserve(socket)) {
      socket.fail(
          0,
          ProtocolException.limit(
              "The server has its limit of " + maxConnections + " connections"));
    }
  }

  void release(ClientSocket socket) {
    served.remove(socket);
  }

  private synchronized boolean reserve(ClientSocket socket) {
    return served.size() < maxConnections && served.add(socket);
  }

  private SocketAddress bind(ChannelFactory<ServerChannel> transport, SocketAddress address)
      throws IOException {
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loops)
            .channelFactory(transport)
            .option(ChannelOption.SO_BACKLOG, BACKLOG)
            .childOption(ChannelOption.WRITE_BUFFER_WATER_MARK, UNSENT_BYTES)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    channel.pipeline().addLast(new ClientSocket(Listener.this, channel));
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new IOException(bound.cause().getMessage(), bound.cause());
    }
    acceptor = bound.channel();
    return bound.channel().localAddress();
  }

  private void stopAccepting() {
    accepting = false;
    // The name goes first: once nothing listens, another server may take it over.
    SocketFile name = file;
    if (name != null) {
      name.remove();
    }
    Channel listening = acceptor;
    if (listening != null && listening.isOpen()) {
      listening.close().awaitUninterruptibly(CLOSE_WAIT.toMillis());
    }
  }

  private void awaitSockets(Duration limit) {
    CompletableFuture<?>[] ends =
        sockets.stream().map(ClientSocket::gone).toArray(CompletableFuture<?>[]::new);
    CompletableFuture.allOf(ends)
        .completeOnTimeout(null, TimeUnit.NANOSECONDS.convert(limit), TimeUnit.NANOSECONDS)
        .join();
  }
}
