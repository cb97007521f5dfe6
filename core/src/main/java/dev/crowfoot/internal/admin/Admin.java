package dev.crowfoot.internal.admin;

import com.google.spanner.admin.database.v1.DropDatabaseRequest;
import dev.crowfoot.BatchException;
import dev.crowfoot.Dialect;
import dev.crowfoot.Settings;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.observe.Observer;
import dev.crowfoot.internal.rpc.DatabaseCreation;
import dev.crowfoot.internal.rpc.LocalFiles;
import dev.crowfoot.internal.rpc.Method;
import dev.crowfoot.internal.rpc.Rpc;
import dev.crowfoot.internal.session.Sessions;
import dev.crowfoot.internal.settings.SettingValues;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The statements that go to the admin API. */
public final class Admin {
  private final Rpc rpc;
  private final Sessions sessions;
  private final Observer observer;

  /** Makes no call. */
  public Admin(Rpc rpc, Sessions sessions, Observer observer) {
    this.rpc = rpc;
    this.sessions = sessions;
    this.observer = observer;
  }

  /**
   * Runs DDL statements in order. A stop or the deadline cancels what has not run. Any failure is a
   * {@link BatchException} with one count for each statement that is known to have taken effect.
   */
  public CompletableFuture<Void> updateDdl(
      List<String> statements, Dialect dialect, SettingValues settings, Scope scope) {
    if (statements.isEmpty()) {
      return Futures.done();
    }
    DdlBatch batch = new DdlBatch(rpc, observer, statements, dialect, settings, scope);
    return Futures.recover(
        sessions
            .ensureDatabase(scope)
            .thenCompose(ignored -> descriptors(settings, scope))
            .thenCompose(batch::run),
        error ->
            CompletableFuture.failedFuture(new BatchException(error, new long[batch.applied()])));
  }

  /** Runs {@code CREATE DATABASE} in this database's instance. */
  public CompletableFuture<Void> createDatabase(String statement, Dialect dialect, Scope scope) {
    return sessions
        .ensureDatabase(scope)
        .thenCompose(ignored -> DatabaseCreation.run(rpc, statement, dialect, scope));
  }

  /** Drops the database {@code id} of this database's instance. */
  public CompletableFuture<Void> dropDatabase(String id, Scope scope) {
    if (!isName(id)) {
      return CompletableFuture.failedFuture(
          Errors.invalid("A database's name may hold only letters, digits, `_` and `-`."));
    }
    String name = rpc.instanceName() + "/databases/" + id;
    byte[] request =
        new WireWriter().string(DropDatabaseRequest.DATABASE_FIELD_NUMBER, name).toByteArray();
    return sessions
        .ensureDatabase(scope)
        .thenCompose(
            ignored ->
                rpc.unary(Method.DROP_DATABASE, rpc.adminRoute("database", name), request, scope)
                    .start())
        .thenAccept(reply -> {});
  }

  /** Returns whether {@code text} can stand in a resource name or in quotes as it is. */
  static boolean isName(String text) {
    return !text.isEmpty()
        && text.chars()
            .allMatch(c -> c == '_' || c == '-' || (c < 0x80 && Character.isLetterOrDigit(c)));
  }

  private CompletableFuture<byte[]> descriptors(SettingValues settings, Scope scope) {
    String path = settings.get(Settings.PROTO_DESCRIPTORS_FILE_PATH);
    if (path.isEmpty()) {
      return CompletableFuture.completedFuture(
          Base64.getDecoder().decode(settings.get(Settings.PROTO_DESCRIPTORS)));
    }
    if (!settings.get(Settings.ALLOW_FILE_ACCESS)) {
      throw Errors.precondition(
          "This connection may not read files. Set PROTO_DESCRIPTORS to the descriptors in Base64.");
    }
    return scope.await(rpc.offload(() -> LocalFiles.read("proto descriptors", path)));
  }
}
