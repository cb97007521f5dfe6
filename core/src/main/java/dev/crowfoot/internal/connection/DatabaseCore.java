package dev.crowfoot.internal.connection;

import dev.crowfoot.Connection;
import dev.crowfoot.Database;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Dialect;
import dev.crowfoot.internal.admin.Admin;
import dev.crowfoot.internal.concurrent.Callbacks;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.concurrent.Scheduler;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.concurrent.SerialContext;
import dev.crowfoot.internal.concurrent.SystemScheduler;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.observe.Observer;
import dev.crowfoot.internal.rpc.Rpc;
import dev.crowfoot.internal.session.Sessions;
import dev.crowfoot.internal.settings.SettingValues;
import dev.crowfoot.internal.transaction.Backend;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One database: the channels, sessions and threads that its connections share. */
final class DatabaseCore implements Database {
  final Scheduler scheduler;
  final Callbacks callbacks = new Callbacks();
  final Observer observer;
  final Backend backend;

  private final DatabaseOptions options;
  private final SettingValues startup;
  private final @Nullable SystemScheduler ownScheduler;
  private final Rpc rpc;
  private final Sessions sessions;
  private final DialectProbe dialect;
  private final CompletableFuture<Void> closed = new CompletableFuture<>();
  private final Set<ConnectionCore> connections = new HashSet<>();
  private boolean closing;
  private @Nullable Admin admin;

  DatabaseCore(DatabaseOptions options, @Nullable Observer extra, @Nullable Scheduler clock) {
    this.options = options;
    this.startup = SettingValues.of(options);
    if (clock == null) {
      this.ownScheduler = new SystemScheduler();
      this.scheduler = ownScheduler;
    } else {
      this.ownScheduler = null;
      this.scheduler = clock;
    }
    this.observer = Observer.of(options, extra);
    this.rpc = new Rpc(options, scheduler, observer);
    this.sessions = new Sessions(rpc, options, scheduler);
    this.backend = new Backend(rpc, sessions, scheduler);
    this.dialect = new DialectProbe(backend, scheduler, observer);
  }

  @Override
  public Connection connect() {
    return new BlockingConnection(this, open(startup));
  }

  @Override
  public Dialect dialect() {
    return awaitDialect(startup);
  }

  Dialect awaitDialect(SettingValues asker) {
    Dialect known = knownDialect();
    if (known != null) {
      return known;
    }
    SerialContext context = new SerialContext();
    Scope wait = new Scope(context, scheduler);
    CompletableFuture<Dialect> detected =
        CompletableFuture.supplyAsync(() -> wait.await(detectDialect(asker)), context)
            .thenCompose(future -> future);
    return Futures.join(
        detected, () -> context.execute(() -> wait.stop(Operation.cancelledError())));
  }

  @Override
  public DatabaseOptions options() {
    return options;
  }

  @Override
  public void close() {
    Futures.join(closeAsync(), () -> {});
  }

  @Override
  public String toString() {
    return options.toString();
  }

  ConnectionCore open(SettingValues settings) {
    ConnectionCore connection = new ConnectionCore(this, settings);
    synchronized (this) {
      checkOpen();
      connections.add(connection);
    }
    connection.closed.thenRun(() -> forget(connection));
    return connection;
  }

  @Nullable Dialect knownDialect() {
    return dialect.known();
  }

  CompletableFuture<Dialect> detectDialect(SettingValues asker) {
    checkOpen();
    return dialect.detect(asker);
  }

  synchronized Admin admin() {
    if (admin == null) {
      admin = new Admin(rpc, sessions, observer);
    }
    return admin;
  }

  synchronized boolean isClosing() {
    return closing;
  }

  /** Every step has a deadline of its own, so this always ends. */
  CompletableFuture<Void> closeAsync() {
    List<ConnectionCore> open;
    synchronized (this) {
      if (closing) {
        return closed;
      }
      closing = true;
      open = List.copyOf(connections);
    }
    dialect.stop();
    CompletableFuture.allOf(
            open.stream().map(ConnectionCore::close).toArray(CompletableFuture<?>[]::new))
        .thenCompose(ignored -> backend.rollbacksEnded())
        .thenCompose(ignored -> sessions.close())
        // It never waits. On the callbacks' pool it could be stuck behind users' code.
        .whenComplete((ignored, error) -> release());
    return closed;
  }

  private void release() {
    try {
      rpc.close();
    } finally {
      if (ownScheduler != null) {
        ownScheduler.close();
      }
      callbacks.close();
      closed.complete(null);
    }
  }

  private synchronized void forget(ConnectionCore connection) {
    connections.remove(connection);
  }

  private synchronized void checkOpen() {
    if (closing) {
      throw Errors.precondition("The database is closed.");
    }
  }
}
