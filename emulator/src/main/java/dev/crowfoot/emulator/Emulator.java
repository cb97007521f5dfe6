package dev.crowfoot.emulator;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Google's Spanner emulator, running on a loopback port. It holds its data in memory, and ends with
 * the JVM that started it, however that ends. Thread-safe.
 *
 * <p>The emulator is looked for in {@code CROWFOOT_EMULATOR}, on {@code PATH}, in the Google Cloud
 * CLI's installation and in the user's cache. Failing those, it is downloaded on Linux and run in
 * Docker elsewhere, unless {@code CROWFOOT_EMULATOR_FETCH} is {@code false}.
 */
public final class Emulator implements AutoCloseable {
  static final String LOOPBACK = "127.0.0.1";

  private static final int START_SECONDS = 60;
  private static final int PORT_ATTEMPTS = 3;
  private static final int PROBE_MILLIS = 1000;
  private static final byte[] HTTP2_GREETING =
      "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n\0\0\0\4\0\0\0\0\0".getBytes(StandardCharsets.US_ASCII);

  private static final ReentrantLock SHARED_LOCK = new ReentrantLock();
  private static @Nullable Emulator sharedEmulator;

  private final Supervisor supervisor;
  private final int port;
  private final boolean isShared;

  private Emulator(Supervisor supervisor, int port, boolean isShared) {
    this.supervisor = supervisor;
    this.port = port;
    this.isShared = isShared;
  }

  /**
   * Starts an emulator on a free port, and waits until it answers.
   *
   * @throws EmulatorNotFoundException if none is installed and none can be fetched
   * @throws EmulatorException if it does not start
   */
  public static Emulator start() {
    return start(0);
  }

  /** Like {@link #start()}, on the given port; 0 picks a free one. */
  public static Emulator start(int port) {
    return start(Machine.current(), port);
  }

  static Emulator start(Machine machine, int port) {
    if (port < 0 || port > 65535) {
      throw new IllegalArgumentException("The port must be from 0 to 65535, not " + port + ".");
    }
    return launch(Locator.locate(machine), port, false);
  }

  /**
   * Returns this JVM's one shared emulator, starting it at the first call, or again if it has died.
   * Closing it does nothing.
   *
   * @throws EmulatorNotFoundException if none is installed and none can be fetched
   * @throws EmulatorException if it does not start
   */
  public static Emulator shared() {
    SHARED_LOCK.lock();
    try {
      if (sharedEmulator == null || !sharedEmulator.isRunning()) {
        sharedEmulator = launch(Locator.locate(Machine.current()), 0, true);
      }
      return sharedEmulator;
    } finally {
      SHARED_LOCK.unlock();
    }
  }

  /** Returns {@code host:port} of the plain-text gRPC service, as in SPANNER_EMULATOR_HOST. */
  public String endpoint() {
    return LOOPBACK + ":" + port;
  }

  /** Returns false once the emulator has been closed or has died. */
  public boolean isRunning() {
    return supervisor.isAlive();
  }

  /** Stops the emulator, which discards its data, and waits until it has gone. Idempotent. */
  @Override
  public void close() {
    if (!isShared) {
      supervisor.stop();
    }
  }

  @Override
  public String toString() {
    return "Spanner emulator at " + endpoint();
  }

  private static Emulator launch(Installation installation, int wantedPort, boolean isShared) {
    for (int attempt = 1; ; attempt++) {
      int port = freePort(wantedPort);
      Supervisor supervisor = Supervisor.start(installation.on(port));
      if (awaitAnswer(supervisor, port)) {
        return new Emulator(supervisor, port, isShared);
      }
      // Another program may have taken the port since it was found free.
      if (wantedPort != 0 || attempt == PORT_ATTEMPTS) {
        throw new EmulatorException(
            "The Spanner emulator (" + installation + ") " + supervisor.describeExit(), null);
      }
    }
  }

  private static int freePort(int wanted) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(loopback(wanted));
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new EmulatorException(
          "The Spanner emulator cannot listen on port " + wanted + ": " + e.getMessage(), e);
    }
  }

  /** Not {@code getLoopbackAddress()}, which is ::1 in a JVM that prefers IPv6. */
  private static InetSocketAddress loopback(int port) throws IOException {
    return new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port);
  }

  /** Returns false if the emulator ends before it answers. */
  private static boolean awaitAnswer(Supervisor supervisor, int port) {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(START_SECONDS);
    try {
      while (!answers(port)) {
        if (supervisor.awaitExit(5)) {
          return false;
        }
        if (System.nanoTime() - deadline > 0) {
          supervisor.stop();
          throw new EmulatorException(
              "The Spanner emulator did not answer within " + START_SECONDS + " seconds.", null);
        }
      }
      return true;
    } catch (InterruptedException e) {
      supervisor.stop();
      Thread.currentThread().interrupt();
      throw new EmulatorException("Interrupted while the Spanner emulator was starting.", e);
    }
  }

  /** An accepted connection proves nothing: Docker's proxy accepts before the emulator listens. */
  private static boolean answers(int port) {
    try (Socket socket = new Socket(Proxy.NO_PROXY)) {
      socket.connect(loopback(port), PROBE_MILLIS);
      if (socket.getLocalPort() == port) {
        // A socket can connect to itself on a port that nobody listens on.
        socket.setSoLinger(true, 0);
        return false;
      }
      socket.setSoTimeout(PROBE_MILLIS);
      socket.getOutputStream().write(HTTP2_GREETING);
      InputStream reply = socket.getInputStream();
      return reply.read() >= 0;
    } catch (IOException notYet) {
      return false;
    }
  }
}
