package dev.crowfoot.internal.rpc;

import dev.crowfoot.testkit.TestDatabase;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocket;

/** A loopback port in front of a test database, which can speak TLS, go silent or hang up. */
final class Relay implements AutoCloseable {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final ServerSocket listener;
  private final TestDatabase db;
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private volatile boolean silent;
  private volatile boolean refusing;

  private Relay(ServerSocket listener, TestDatabase db) {
    this.listener = listener;
    this.db = db;
    spawn(this::accept);
  }

  static Relay plain(TestDatabase db) throws IOException {
    return new Relay(new ServerSocket(0, 50, LOOPBACK), db);
  }

  static Relay tls(TestDatabase db, SSLContext context, boolean mutual) throws IOException {
    SSLServerSocket listener =
        (SSLServerSocket) context.getServerSocketFactory().createServerSocket(0, 50, LOOPBACK);
    SSLParameters parameters = listener.getSSLParameters();
    parameters.setApplicationProtocols(new String[] {"h2"});
    parameters.setNeedClientAuth(mutual);
    listener.setSSLParameters(parameters);
    return new Relay(listener, db);
  }

  String endpoint() {
    return "127.0.0.1:" + listener.getLocalPort();
  }

  /** Returns a connection string with no property. */
  String url() {
    return endpoint() + "/" + db.name();
  }

  /** Drops every byte from now on, and keeps the connections open. */
  void goSilent() {
    silent = true;
  }

  /** Closes every connection, and each new one at once. */
  void refuse() throws IOException {
    refusing = true;
    hangUp();
  }

  /** Closes every connection, and serves new ones again. */
  void recover() throws IOException {
    hangUp();
    silent = false;
    refusing = false;
  }

  @Override
  public void close() throws IOException {
    listener.close();
    hangUp();
  }

  private void hangUp() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  private void accept() throws IOException {
    while (true) {
      Socket client = listener.accept();
      if (refusing) {
        client.close();
        continue;
      }
      String endpoint = db.endpoint();
      Socket server =
          new Socket(LOOPBACK, Integer.parseInt(endpoint.substring(endpoint.indexOf(':') + 1)));
      sockets.addAll(List.of(client, server));
      spawn(() -> pump(client, server));
      spawn(() -> pump(server, client));
    }
  }

  private void pump(Socket from, Socket to) throws IOException {
    try (from;
        to) {
      to.setTcpNoDelay(true);
      byte[] buffer = new byte[16 << 10];
      for (int n; (n = from.getInputStream().read(buffer)) >= 0; ) {
        if (!silent) {
          to.getOutputStream().write(buffer, 0, n);
        }
      }
    }
  }

  private interface Work {
    void run() throws IOException;
  }

  private static void spawn(Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException closed) {
                // A closed socket is how each of these threads ends.
              }
            },
            "relay");
    thread.setDaemon(true);
    thread.start();
  }
}
