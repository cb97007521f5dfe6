package dev.crowfoot.server.internal.net;

import dev.crowfoot.internal.network.Network;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.ChannelFuture;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandler;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.ChannelInboundHandlerAdapter;
import io.grpc.netty.shaded.io.netty.channel.ChannelOption;
import io.grpc.netty.shaded.io.netty.channel.EventLoop;
import io.grpc.netty.shaded.io.netty.channel.WriteBufferWaterMark;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollServerSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioServerSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.unix.DomainSocketAddress;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/**
 * Accepts sockets and deals them out to the core's network threads. A request then goes from its
 * socket to Spanner and back on one thread.
 */
final class Acceptor extends ChannelInboundHandlerAdapter {
  private static final int BACKLOG = 4096;
  private static final WriteBufferWaterMark UNSENT_BYTES =
      new WriteBufferWaterMark(64 << 10, 128 << 10);

  private final Network network;
  private final Function<Channel, ChannelHandler> handlers;
  private int accepted;

  Acceptor(Network network, Function<Channel, ChannelHandler> handlers) {
    this.network = network;
    this.handlers = handlers;
  }

  Channel bind(Path path) throws IOException {
    return network.usesEpoll()
        ? bind(new EpollServerDomainSocketChannel(), new DomainSocketAddress(path.toString()))
        : bind(new NioServerDomainSocketChannel(), UnixDomainSocketAddress.of(path));
  }

  Channel bind(InetSocketAddress address) throws IOException {
    return bind(
        network.usesEpoll() ? new EpollServerSocketChannel() : new NioServerSocketChannel(),
        address);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    Channel socket = (Channel) message;
    EventLoop loop = network.loop(accepted++);
    if (loop == null) {
      socket.unsafe().closeForcibly();
      return;
    }
    try {
      socket.config().setWriteBufferWaterMark(UNSENT_BYTES);
      socket.pipeline().addLast(handlers.apply(socket));
      loop.register(socket);
    } catch (RuntimeException | Error e) {
      socket.unsafe().closeForcibly();
      throw e;
    }
  }

  /** Out of file descriptors, say. Trying again at once would only spin. */
  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
    System.getLogger("dev.crowfoot")
        .log(System.Logger.Level.WARNING, "A socket could not be accepted: " + failure);
    context.channel().config().setAutoRead(false);
    context
        .executor()
        .schedule(() -> context.channel().config().setAutoRead(true), 1, TimeUnit.SECONDS);
  }

  private Channel bind(Channel listening, SocketAddress address) throws IOException {
    listening.config().setOption(ChannelOption.SO_BACKLOG, BACKLOG);
    listening.pipeline().addLast(this);
    ChannelFuture step =
        Objects.requireNonNull(network.loop(0)).register(listening).awaitUninterruptibly();
    if (step.isSuccess()) {
      step = listening.bind(address).awaitUninterruptibly();
    }
    if (!step.isSuccess()) {
      listening.close();
      throw new IOException(step.cause().getMessage(), step.cause());
    }
    return listening;
  }
}
