package dev.crowfoot.server.internal.net;

import dev.crowfoot.internal.network.Network;
import dev.crowfoot.server.internal.protocol.ProtocolException;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Owns the listening socket, and admits and ends the sockets of clients. */
public final class Listener {

  /** A little more than the core gives a commit that has been sent. */
  private static final Duration CLOSE_WAIT = Duration.ofSeconds(15);

  final ClientPolicy policy;
  final Duration startupTimeout;
  final AtomicLong freeMemory = new AtomicLong(Runtime.getRuntime().maxMemory() / 2);

  private final int maxConnections;
  private final Network network = Network.acquire();
  private final Acceptor acceptor =
      new Acceptor(network, channel -> new ClientSocket(this, channel));
  private final AtomicBoolean released = new AtomicBoolean();

  /** Every socket that still holds anything, and those of them that count against the limit. */
  private final Set<ClientSocket> sockets = ConcurrentHashMap.newKeySet();

  private final Set<ClientSocket> served = ConcurrentHashMap.newKeySet();

  private volatile @Nullable Channel listening;
  private volatile @Nullable SocketFile file;
  private volatile boolean accepting = true;

  public Listener(ClientPolicy policy, int maxConnections, Duration startupTimeout) {
    this.policy = policy;
    this.maxConnections = maxConnections;
    this.startupTimeout = startupTimeout;
  }

  /** Listens on a Unix domain socket, and returns the address that clients use. */
  public String listen(Path path) throws IOException {
    file = SocketFile.create(path, at -> listening = acceptor.bind(at));
    return "unix:" + path;
  }

  /** Listens on the loopback interface, and returns the address that clients use. */
  public String listen(int port) throws IOException {
    InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    Channel bound = acceptor.bind(new InetSocketAddress(loopback, port));
    listening = bound;
    return "tcp:127.0.0.1:" + ((InetSocketAddress) bound.localAddress()).getPort();
  }

  /** Stops listening, and waits for each socket to finish its work, for {@code limit} at most. */
  public void drain(Duration limit) {
    stopAccepting();
    sockets.forEach(ClientSocket::drain);
    awaitSockets(limit);
  }

  /** Ends every socket, waits for their rollbacks, and lets the threads go. */
  public void close() {
    stopAccepting();
    if (!released.get()) {
      sockets.forEach(ClientSocket::shutDown);
      awaitSockets(CLOSE_WAIT);
    }
    if (released.compareAndSet(false, true)) {
      network.release();
    }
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

  private void stopAccepting() {
    accepting = false;
    // The name goes first: once nothing listens, another server may take it over.
    SocketFile name = file;
    if (name != null) {
      name.remove();
    }
    Channel bound = listening;
    if (bound != null && bound.isOpen()) {
      bound.close().awaitUninterruptibly(CLOSE_WAIT.toMillis());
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
