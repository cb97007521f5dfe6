package dev.crowfoot.server;

import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.internal.connection.Databases;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.server.internal.net.ClientPolicy;
import dev.crowfoot.server.internal.net.Listener;
import dev.crowfoot.server.internal.net.Tokens;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A running socket server. It is thread-safe, and its threads do not keep the JVM alive. */
public final class Server implements AutoCloseable {
  private final Listener listener;
  private final String address;
  private final @Nullable String generatedToken;

  private Server(Listener listener, String address, @Nullable String generatedToken) {
    this.listener = listener;
    this.address = address;
    this.generatedToken = generatedToken;
  }

  /** Starts with the default socket, any database, and no choice of endpoints for clients. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a client's {@code socket} property: {@code unix:PATH} or {@code tcp:HOST:PORT}. */
  public String address() {
    return address;
  }

  /** Returns the token that the server made because it listens on TCP and was given none. */
  public Optional<String> generatedToken() {
    return Optional.ofNullable(generatedToken);
  }

  /**
   * Stops listening, lets each connection finish its requests and its transaction, and closes.
   *
   * @param limit how long to wait before ending the connections that are left
   */
  public void drain(Duration limit) {
    listener.drain(limit);
    close();
  }

  /** Cancels what is running, rolls back what is open and removes the socket. May be repeated. */
  @Override
  public void close() {
    listener.close();
    Databases.closeIdle();
  }

  /** Builds a {@link Server}. Not thread-safe. */
  public static final class Builder {
    private static final int NO_PORT = -1;
    private static final Duration LONGEST_STARTUP = Duration.ofDays(1);

    private @Nullable DatabaseOptions database;
    private @Nullable Path socket;
    private int port = NO_PORT;
    private @Nullable String token;
    private boolean allowClientEndpoints;
    private int maxConnections = 10_000;
    private Duration startupTimeout = Duration.ofSeconds(10);

    private Builder() {}

    /** Serves this database only. Its settings become each client's defaults. */
    public Builder database(DatabaseOptions options) {
      database = Objects.requireNonNull(options);
      return this;
    }

    /**
     * Says where the Unix domain socket goes. The default is {@code crowfoot.sock} in {@code
     * XDG_RUNTIME_DIR}, or without that in {@code ~/.crowfoot}.
     */
    public Builder socket(Path path) {
      socket = path.toAbsolutePath();
      return this;
    }

    /** Listens on 127.0.0.1 instead of a Unix domain socket. Port 0 picks a free one. */
    public Builder tcp(int port) {
      if (port < 0 || port > 0xFFFF) {
        throw Errors.invalid("A port must be from 0 to 65535");
      }
      this.port = port;
      return this;
    }

    /** Refuses clients that do not show this token. */
    public Builder token(String token) {
      if (token.isBlank()) {
        throw Errors.invalid("The token cannot be blank");
      }
      this.token = token;
      return this;
    }

    /**
     * Lets clients choose endpoints, credentials and files. A client can then make the server send
     * its own credentials anywhere, so allow it only for clients that could read them anyway.
     */
    public Builder allowClientEndpoints() {
      allowClientEndpoints = true;
      return this;
    }

    /** Refuses sockets beyond this many. The default is 10,000. */
    public Builder maxConnections(int limit) {
      if (limit < 1) {
        throw Errors.invalid("The limit on connections must be at least 1");
      }
      maxConnections = limit;
      return this;
    }

    /** Closes a socket whose first frame takes longer than this. The default is ten seconds. */
    public Builder startupTimeout(Duration limit) {
      if (limit.isNegative() || limit.isZero() || limit.compareTo(LONGEST_STARTUP) > 0) {
        throw Errors.invalid("The time to Startup must be more than 0 and at most a day");
      }
      startupTimeout = limit;
      return this;
    }

    /**
     * Starts to listen. It makes no call to Spanner before a client connects.
     *
     * @throws IOException if the address is in use or cannot be had
     */
    public Server start() throws IOException {
      String generated = port != NO_PORT && token == null ? Tokens.random() : null;
      ClientPolicy policy =
          new ClientPolicy(database, token == null ? generated : token, allowClientEndpoints);
      Listener listener = new Listener(policy, maxConnections, startupTimeout);
      Path path = socket == null ? defaultSocket() : socket;
      try {
        return new Server(
            listener, port == NO_PORT ? listener.listen(path) : listener.listen(port), generated);
      } catch (IOException e) {
        listener.close();
        Object where = port == NO_PORT ? path : "port " + port;
        throw new IOException("Cannot listen on " + where + ": " + e.getMessage(), e);
      }
    }

    private static Path defaultSocket() {
      String runtime = System.getenv().getOrDefault("XDG_RUNTIME_DIR", "");
      Path directory =
          runtime.isEmpty()
              ? Path.of(System.getProperty("user.home"), ".crowfoot")
              : Path.of(runtime);
      return directory.resolve("crowfoot.sock").toAbsolutePath();
    }
  }
}
