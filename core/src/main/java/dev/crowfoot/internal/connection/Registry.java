package dev.crowfoot.internal.connection;

import dev.crowfoot.Connection;
import dev.crowfoot.Database;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Dialect;
import dev.crowfoot.internal.concurrent.Cancellable;
import dev.crowfoot.internal.concurrent.Scheduler;
import dev.crowfoot.internal.settings.SettingInfo;
import dev.crowfoot.internal.settings.SettingValues;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The databases behind JDBC and the socket server, counted by their connections. No user's {@code
 * close()} reaches one; it closes after a time with no connection.
 */
public final class Registry {
  private static final Duration IDLE_TIME = Duration.ofMinutes(1);

  private final Map<DatabaseOptions, Entry> entries = new HashMap<>();
  private final @Nullable Scheduler clock;

  /** Creates an empty registry whose databases run on {@code clock}, or on the real one. */
  public Registry(@Nullable Scheduler clock) {
    this.clock = clock;
  }

  /** Returns a new connection. Options that differ only in its settings share one database. */
  public BlockingConnection acquire(DatabaseOptions options) {
    SettingValues settings = SettingValues.of(options);
    Entry entry = retain(SettingInfo.startupOnly(options));
    ConnectionCore connection = entry.database.open(settings);
    connection.closed.thenRun(() -> release(entry));
    return new BlockingConnection(new View(options, entry.database), connection);
  }

  /** Closes the databases that have no connection, and waits for that. */
  public void closeIdle() {
    List<Entry> all;
    synchronized (this) {
      all = List.copyOf(entries.values());
    }
    all.stream().filter(this::removeIfIdle).forEach(entry -> entry.database.close());
  }

  private synchronized Entry retain(DatabaseOptions key) {
    Entry entry = entries.get(key);
    if (entry == null) {
      entry = new Entry(new DatabaseCore(key, null, clock));
      entries.put(key, entry);
    }
    entry.connections++;
    if (entry.idleTimer != null) {
      entry.idleTimer.cancel();
      entry.idleTimer = null;
    }
    return entry;
  }

  private synchronized void release(Entry entry) {
    if (--entry.connections == 0) {
      entry.idleTimer =
          entry.database.scheduler.schedule(
              IDLE_TIME,
              () -> {
                if (removeIfIdle(entry)) {
                  entry.database.closeAsync();
                }
              });
    }
  }

  private synchronized boolean removeIfIdle(Entry entry) {
    return entry.connections == 0 && entries.remove(entry.database.options(), entry);
  }

  private static final class Entry {
    final DatabaseCore database;
    int connections;
    @Nullable Cancellable idleTimer;

    Entry(DatabaseCore database) {
      this.database = database;
    }
  }

  private final class View implements Database {
    private final DatabaseOptions options;
    private final DatabaseCore database;

    View(DatabaseOptions options, DatabaseCore database) {
      this.options = options;
      this.database = database;
    }

    @Override
    public Connection connect() {
      return acquire(options);
    }

    @Override
    public Dialect dialect() {
      Dialect known = database.knownDialect();
      return known == null ? database.awaitDialect(SettingValues.of(options)) : known;
    }

    @Override
    public DatabaseOptions options() {
      return options;
    }

    /** Does nothing: other connections share the database. */
    @Override
    public void close() {}
  }
}
