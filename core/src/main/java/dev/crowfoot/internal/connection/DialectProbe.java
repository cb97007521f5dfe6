package dev.crowfoot.internal.connection;

import dev.crowfoot.Dialect;
import dev.crowfoot.Settings;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.concurrent.Scheduler;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.concurrent.SerialContext;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.observe.Observer;
import dev.crowfoot.internal.settings.SettingValues;
import dev.crowfoot.internal.transaction.Backend;
import dev.crowfoot.internal.transaction.SingleRead;
import dev.crowfoot.internal.transaction.Sql;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Asks a database for its dialect, once for all its connections. A failure is not remembered. */
final class DialectProbe {
  private static final String QUERY =
      "select option_value from information_schema.database_options where option_name='database_dialect'";
  private static final Duration TIMEOUT = Duration.ofMinutes(2);
  // Every connection waits for this one small query, so a silent stream is given up early.
  private static final Duration MAX_SILENCE = Duration.ofSeconds(10);

  private final Backend backend;
  private final Scheduler scheduler;
  private final Observer observer;
  private final SerialContext context = new SerialContext();
  private volatile @Nullable Dialect known;
  private @Nullable CompletableFuture<Dialect> asking;
  private @Nullable Scope scope;

  DialectProbe(Backend backend, Scheduler scheduler, Observer observer) {
    this.backend = backend;
    this.scheduler = scheduler;
    this.observer = observer;
  }

  @Nullable Dialect known() {
    return known;
  }

  CompletableFuture<Dialect> detect(SettingValues asker) {
    Duration wanted = asker.get(Settings.STREAM_IDLE_TIMEOUT);
    Duration silence = wanted.isZero() || wanted.compareTo(MAX_SILENCE) > 0 ? MAX_SILENCE : wanted;
    return CompletableFuture.supplyAsync(() -> current(silence), context)
        .thenCompose(future -> future);
  }

  void stop() {
    context.execute(
        () -> {
          if (scope != null) {
            scope.stop(Errors.cancelled("The database is closed."));
          }
        });
  }

  private CompletableFuture<Dialect> current(Duration silence) {
    if (asking == null || asking.isCompletedExceptionally()) {
      Scope own = new Scope(context, scheduler).limit(TIMEOUT);
      scope = own;
      asking = Futures.attempt(() -> ask(own, silence));
    }
    return asking;
  }

  private CompletableFuture<Dialect> ask(Scope own, Duration silence) {
    Dialect[] found = {Dialect.GOOGLE_STANDARD_SQL};
    return SingleRead.readAll(
            backend,
            Sql.internal(QUERY, SettingValues.DEFAULTS.with(Settings.STREAM_IDLE_TIMEOUT, silence)),
            own)
        .thenCompose(
            rows ->
                rows.forEach(
                    block -> {
                      if (Dialect.POSTGRESQL.name().equals(block.row(0).getString(0))) {
                        found[0] = Dialect.POSTGRESQL;
                      }
                      return true;
                    }))
        .thenApply(
            end -> {
              observer.onDialect(found[0]);
              known = found[0];
              return found[0];
            });
  }
}
