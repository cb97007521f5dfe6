package dev.crowfoot.internal.admin;

import dev.crowfoot.Dialect;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.observe.Observer;
import dev.crowfoot.internal.rpc.DatabaseCreation;
import dev.crowfoot.internal.rpc.Rpc;
import dev.crowfoot.internal.settings.SettingValues;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The caller's DDL statements. They are one schema change, unless one of them needs the database's
 * default sequence kind: that is then set, and a second change goes on from there.
 */
final class DdlBatch {
  private final Rpc rpc;
  private final Observer observer;
  private final List<String> statements;
  private final Dialect dialect;
  private final SettingValues settings;
  private final Scope scope;
  private int applied;

  DdlBatch(
      Rpc rpc,
      Observer observer,
      List<String> statements,
      Dialect dialect,
      SettingValues settings,
      Scope scope) {
    this.rpc = rpc;
    this.observer = observer;
    this.statements = List.copyOf(statements);
    this.dialect = dialect;
    this.settings = settings;
    this.scope = scope;
  }

  /** Returns how many statements are known to have taken effect. */
  int applied() {
    return applied;
  }

  CompletableFuture<Void> run(byte[] descriptors) {
    return Futures.recover(
        runRest(descriptors),
        error ->
            lacksSequenceKind(error)
                ? setSequenceKind().thenCompose(ignored -> runRest(descriptors))
                : CompletableFuture.failedFuture(error));
  }

  private CompletableFuture<Void> runRest(byte[] descriptors) {
    int before = applied;
    int total = statements.size();
    SchemaChange change =
        new SchemaChange(
            rpc,
            scope,
            statements.subList(before, total),
            progress -> {
              applied = before + progress.done();
              if (progress.running()) {
                observer.onDdlProgress(applied, total, progress.percent());
              }
            });
    return change.run(descriptors, detachAfter());
  }

  /** Returns how long to wait before leaving the change to itself, or null to see it through. */
  private @Nullable Duration detachAfter() {
    return switch (settings.get(Settings.DDL_EXECUTION_MODE)) {
      case SYNC -> null;
      case ASYNC -> Duration.ZERO;
      case ASYNC_WAIT -> settings.get(Settings.DDL_ASYNC_WAIT_TIMEOUT);
    };
  }

  private boolean lacksSequenceKind(SpannerException error) {
    return !settings.get(Settings.DEFAULT_SEQUENCE_KIND).isEmpty()
        && error.detail().contains("specify the sequence kind")
        && error.detail().contains("default_sequence_kind");
  }

  private CompletableFuture<Void> setSequenceKind() {
    String kind = settings.get(Settings.DEFAULT_SEQUENCE_KIND);
    if (!Admin.isName(kind)) {
      throw Errors.invalid("defaultSequenceKind must be a name, such as bit_reversed_positive.");
    }
    String name = rpc.databaseName();
    String database = DatabaseCreation.quote(name.substring(name.lastIndexOf('/') + 1), dialect);
    String option =
        dialect == Dialect.POSTGRESQL
            ? "spanner.default_sequence_kind = '" + kind + "'"
            : "OPTIONS (default_sequence_kind = '" + kind + "')";
    List<String> alter = List.of("ALTER DATABASE " + database + " SET " + option);
    return new SchemaChange(rpc, scope, alter, progress -> {}).run(new byte[0], null);
  }
}
