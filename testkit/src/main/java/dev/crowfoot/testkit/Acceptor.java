package dev.crowfoot.testkit;

import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioServerSocketChannel;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * A listening socket that can drop its connections as a crash does. A gRPC server that shuts down
 * first cancels each call, which a client cannot tell from a verdict on that call.
 */
final class Acceptor extends NioServerSocketChannel {
  // Both belong to the network thread.
  private final Set<Channel> connections = new HashSet<>();
  private boolean dropped;

  /** Closes every connection without a word, and each later one as it comes. */
  void dropConnections() {
    Runnable drop =
        () -> {
          dropped = true;
          for (Channel connection : List.copyOf(connections)) {
            // From the first handler, a close goes straight to the socket.
            ChannelHandlerContext first = connection.pipeline().firstContext();
            if (first != null) {
              first.close();
            }
          }
        };
    Waits.get(CompletableFuture.runAsync(drop, Transport.NETWORK), () -> "connections to close");
  }

  @Override
  protected int doReadMessages(List<Object> accepted) throws Exception {
    if (super.doReadMessages(accepted) == 0) {
      return 0;
    }
    Channel connection = (Channel) accepted.get(accepted.size() - 1);
    if (dropped) {
      accepted.remove(connection);
      connection.unsafe().closeForcibly();
      return 0;
    }
    connections.add(connection);
    connection.closeFuture().addListener(closed -> connections.remove(connection));
    return 1;
  }
}
