package dev.crowfoot.internal.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.security.KeyPair;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;

/** An OAuth token endpoint on loopback. It grants {@code token-1}, {@code token-2} and so on. */
final class TokenServer implements AutoCloseable {
  static final String REFRESH_TOKEN = "secret-refresh-token";

  private final HttpServer server;
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final Semaphore arrivals = new Semaphore(0);
  private final Semaphore permits = new Semaphore(Integer.MAX_VALUE / 2);
  private volatile int lifeSeconds = 3600;
  private volatile boolean refusing;

  TokenServer() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/token", this::answer);
    server.start();
  }

  /** Returns a user's credentials, as {@code gcloud} writes them, that name this endpoint. */
  String userJson() {
    return """
        {"type": "authorized_user", "client_id": "client", "client_secret": "secret-of-client",
         "refresh_token": "%s", "quota_project_id": "from-file", "token_uri": "%s"}"""
        .formatted(REFRESH_TOKEN, uri());
  }

  /** Returns a service account's key that names this endpoint. */
  String serviceAccountJson(KeyPair keys) {
    String key = Identity.pem("PRIVATE KEY", keys.getPrivate().getEncoded());
    return """
        {"type": "service_account", "client_id": "1", "client_email": "robot@spanner.test",
         "private_key_id": "k", "private_key": "%s", "token_uri": "%s"}"""
        .formatted(key.replace("\n", "\\n"), uri());
  }

  /** Returns the decoded form of each request so far. */
  List<String> requests() {
    return requests;
  }

  void grantFor(int seconds) {
    lifeSeconds = seconds;
  }

  void refuse(boolean refuse) {
    refusing = refuse;
  }

  /** Keeps each request from now on waiting until {@link #release}. */
  void hold() {
    arrivals.drainPermits();
    permits.drainPermits();
  }

  void awaitRequest() {
    arrivals.acquireUninterruptibly();
  }

  void release() {
    permits.release(1000);
  }

  @Override
  public void close() {
    release();
    server.stop(0);
  }

  private String uri() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/token";
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      requests.add(
          URLDecoder.decode(new String(exchange.getRequestBody().readAllBytes(), UTF_8), UTF_8));
      arrivals.release();
      permits.acquireUninterruptibly();
      String reply =
          refusing
              ? "{\"error\": \"invalid_grant\"}"
              : "{\"access_token\": \"token-%s\", \"expires_in\": %s}"
                  .formatted(requests.size(), lifeSeconds);
      exchange.getResponseHeaders().set("Content-Type", "application/json");
      exchange.getResponseHeaders().set("Connection", "close");
      exchange.sendResponseHeaders(refusing ? 400 : 200, reply.length());
      exchange.getResponseBody().write(reply.getBytes(UTF_8));
    }
  }
}
