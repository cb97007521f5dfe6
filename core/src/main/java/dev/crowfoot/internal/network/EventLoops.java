package dev.crowfoot.internal.network;

import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.EventLoop;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.SingleThreadIoEventLoop;
import io.grpc.netty.shaded.io.netty.channel.epoll.Epoll;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollIoHandler;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.nio.NioEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.nio.NioIoHandler;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioSocketChannel;
import io.grpc.netty.shaded.io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.ThreadFactory;

/** Netty's transport for this platform. Initializing this class starts Netty, which is slow. */
final class EventLoops {
  static final boolean EPOLL = startNetty();
  private static final ThreadFactory THREADS = new DefaultThreadFactory("crowfoot-network", true);

  private EventLoops() {}

  /** Returns once Netty has started. The first call unpacks a native library. */
  static void load() {}

  static Class<? extends Channel> channelType() {
    return EPOLL ? EpollSocketChannel.class : NioSocketChannel.class;
  }

  /**
   * Returns a new loop that is in no group. A group reports its end on a thread that is not a
   * daemon and lingers for a second, which would hold up the JVM's exit.
   */
  static EventLoop create() {
    try {
      return new SingleThreadIoEventLoop(
          null, THREADS, EPOLL ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
    } catch (NoClassDefFoundError e) {
      return createInGroup();
    }
  }

  @SuppressWarnings("deprecation") // For builds that pin a gRPC whose Netty has nothing newer.
  private static EventLoop createInGroup() {
    // Through the interface, since the classes' own method has another signature there.
    EventLoopGroup group =
        EPOLL ? new EpollEventLoopGroup(1, THREADS) : new NioEventLoopGroup(1, THREADS);
    return group.next();
  }

  /**
   * Starts gRPC's private copy of Netty without its Flight Recorder events, unless the user has
   * chosen. They would load the whole recorder before the first call.
   */
  private static boolean startNetty() {
    // Derived, because a self-contained jar moves the package and the property with it.
    String channels = Channel.class.getPackageName();
    String property = channels.substring(0, channels.lastIndexOf('.')).concat(".jfr.enabled");
    boolean unset = System.getProperties().putIfAbsent(property, "false") == null;
    try {
      return Epoll.isAvailable();
    } finally {
      if (unset) {
        System.clearProperty(property);
      }
    }
  }
}
