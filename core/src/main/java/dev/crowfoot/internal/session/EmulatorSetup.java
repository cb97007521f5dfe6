package dev.crowfoot.internal.session;

import com.google.spanner.admin.instance.v1.CreateInstanceRequest;
import com.google.spanner.admin.instance.v1.Instance;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Dialect;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Settings;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.rpc.DatabaseCreation;
import dev.crowfoot.internal.rpc.Method;
import dev.crowfoot.internal.rpc.OperationPoller;
import dev.crowfoot.internal.rpc.Rpc;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.concurrent.CompletableFuture;

/** Creates the instance and the database on an emulator. Another client may be doing the same. */
final class EmulatorSetup {
  private EmulatorSetup() {}

  static CompletableFuture<Void> createDatabase(Rpc rpc, DatabaseOptions options, Scope scope) {
    Dialect dialect = options.get(Settings.DIALECT);
    String statement = "CREATE DATABASE " + DatabaseCreation.quote(options.database(), dialect);
    return unlessItExists(createInstance(rpc, options, scope))
        .thenCompose(
            ignored -> unlessItExists(DatabaseCreation.run(rpc, statement, dialect, scope)));
  }

  private static CompletableFuture<Void> createInstance(
      Rpc rpc, DatabaseOptions options, Scope scope) {
    String project = "projects/" + options.project();
    WireWriter request =
        new WireWriter()
            .string(CreateInstanceRequest.PARENT_FIELD_NUMBER, project)
            .string(CreateInstanceRequest.INSTANCE_ID_FIELD_NUMBER, options.instance());
    int instance = request.begin(CreateInstanceRequest.INSTANCE_FIELD_NUMBER);
    request
        .string(Instance.CONFIG_FIELD_NUMBER, project + "/instanceConfigs/emulator-config")
        .string(Instance.DISPLAY_NAME_FIELD_NUMBER, "Emulator")
        .varint(Instance.NODE_COUNT_FIELD_NUMBER, 1)
        .end(instance);
    return rpc.unary(
            Method.CREATE_INSTANCE, rpc.adminRoute("parent", project), request.toByteArray(), scope)
        .start()
        .thenCompose(reply -> OperationPoller.await(rpc, reply, scope));
  }

  private static CompletableFuture<Void> unlessItExists(CompletableFuture<Void> creation) {
    return Futures.recover(
        creation,
        error ->
            error.code() == ErrorCode.ALREADY_EXISTS
                ? Futures.done()
                : CompletableFuture.failedFuture(error));
  }
}
