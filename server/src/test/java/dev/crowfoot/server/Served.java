package dev.crowfoot.server;

import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.server.client.SocketClient;
import dev.crowfoot.testkit.Backend;
import dev.crowfoot.testkit.SpannerExtension;
import dev.crowfoot.testkit.SqlDialect;
import dev.crowfoot.testkit.TestDatabase;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A database, a server for it and its clients, for one test. */
final class Served implements AfterEachCallback {
  TestDatabase db;
  Server server;

  private final SpannerExtension spanner = new SpannerExtension();
  private final List<SocketClient> clients = new ArrayList<>();
  private Path directory;

  /** Serves a database that has only scripted answers. */
  TestDatabase scripted() {
    return scripted(builder -> builder);
  }

  TestDatabase scripted(UnaryOperator<Server.Builder> options) {
    return serve(spanner.scripted(), options);
  }

  /** Serves the emulator through the strict Spanner, with a table t that holds (1, 'a'). */
  TestDatabase emulator() {
    serve(spanner.strict(), builder -> builder);
    db.ddl("CREATE TABLE t (k INT64, v STRING(MAX)) PRIMARY KEY (k)");
    db.update("INSERT INTO t (k, v) VALUES (1, 'a')");
    return db;
  }

  TestDatabase postgres() {
    return serve(spanner.open(Backend.STRICT, SqlDialect.POSTGRESQL), builder -> builder);
  }

  /** Opens a database that the server is not told about. */
  TestDatabase otherDatabase() {
    return spanner.scripted();
  }

  SocketClient connect() {
    return connect("");
  }

  SocketClient connect(String connectionString) {
    SocketClient client = open();
    client.await(client.startup(connectionString, "")).orThrow();
    return client;
  }

  SocketClient open() {
    SocketClient client = SocketClient.open(server.address());
    clients.add(client);
    return client;
  }

  /** Starts a server that knows of no database unless {@code options} names one. */
  void start(UnaryOperator<Server.Builder> options) {
    try {
      directory = Files.createTempDirectory("crowfoot-test");
      server = options.apply(Server.builder().socket(directory.resolve("socket"))).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private TestDatabase serve(TestDatabase database, UnaryOperator<Server.Builder> options) {
    db = database;
    start(builder -> options.apply(builder.database(DatabaseOptions.parse(db.url()))));
    return db;
  }

  @Override
  public void afterEach(ExtensionContext context) throws IOException {
    try {
      clients.forEach(SocketClient::close);
      if (server != null) {
        server.close();
        // Fails if the server has left anything behind.
        Files.delete(directory);
      }
    } finally {
      spanner.afterEach(context);
    }
  }
}
