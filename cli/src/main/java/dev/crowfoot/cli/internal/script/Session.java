package dev.crowfoot.cli.internal.script;

import dev.crowfoot.Connection;
import dev.crowfoot.ConnectionState;
import dev.crowfoot.Database;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Dialect;
import dev.crowfoot.cli.internal.output.Messages;
import dev.crowfoot.cli.internal.output.Results;
import dev.crowfoot.internal.connection.Databases;
import java.nio.charset.Charset;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One connection, and all that lasts from one script to the next. */
public final class Session implements AutoCloseable {
  private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  final Connection connection;
  final Results results;
  final Messages messages;
  final Monitor monitor;
  final @Nullable Charset encoding;
  boolean timing;
  boolean hasQuit;

  private final Database database;
  private final Catalog catalog;
  private volatile boolean closed;
  private final Thread ticker = new Thread(this::tickUntilClosed, "crowfoot-progress");

  /** Makes no call. The {@code encoding} is that of the files that scripts include. */
  public Session(
      DatabaseOptions options, Results results, Messages messages, @Nullable Charset encoding) {
    this.results = results;
    this.messages = messages;
    this.encoding = encoding;
    this.monitor = new Monitor(messages);
    this.database = Databases.open(options, monitor);
    this.connection = database.connect();
    this.catalog = new Catalog(database);
    ticker.setDaemon(true);
    ticker.start();
  }

  public void tracing(boolean on) {
    monitor.tracing(on);
  }

  /** Returns the dialect. The first request is the session's first call. */
  public Dialect dialect() {
    return database.dialect();
  }

  public String databaseId() {
    return database.options().database();
  }

  public ConnectionState state() {
    return connection.state();
  }

  public Catalog catalog() {
    return catalog;
  }

  /** Returns whether a script has asked to leave. */
  public boolean hasQuit() {
    return hasQuit;
  }

  /**
   * Runs a script to its end or its first error. Interrupting the thread cancels it.
   *
   * @throws ScriptException for that error
   */
  public void run(Script script) {
    new ScriptRun(this, script, 0).run();
  }

  /**
   * Cancels and rolls back from another thread. It says nothing, because a commit that is on its
   * way may yet succeed.
   */
  public void abandon() {
    closed = true;
    database.close();
    LockSupport.unpark(ticker);
  }

  /** Rolls back what is open, and says so. */
  @Override
  public void close() {
    ConnectionState state = connection.state();
    boolean first = !closed;
    abandon();
    if (first && state.batch() != ConnectionState.Batch.NONE) {
      messages.print("The open " + state.batch() + " batch was discarded: it had no RUN BATCH.");
    }
    if (first && state.inTransaction()) {
      messages.print("The open transaction was rolled back.");
    }
  }

  private void tickUntilClosed() {
    while (!closed) {
      LockSupport.parkNanos(TICK_NANOS);
      monitor.tick(System.nanoTime());
      results.tick();
    }
  }
}
