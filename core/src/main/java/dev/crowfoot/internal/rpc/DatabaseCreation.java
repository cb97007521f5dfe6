package dev.crowfoot.internal.rpc;

import com.google.spanner.admin.database.v1.CreateDatabaseRequest;
import com.google.spanner.admin.database.v1.DatabaseDialect;
import dev.crowfoot.Dialect;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.concurrent.CompletableFuture;

/** The call that creates a database, for the SQL statement and for setting up an emulator. */
public final class DatabaseCreation {
  private DatabaseCreation() {}

  /** Runs {@code CREATE DATABASE} in the instance of {@code rpc}, and waits for the database. */
  public static CompletableFuture<Void> run(
      Rpc rpc, String statement, Dialect dialect, Scope scope) {
    byte[] request =
        new WireWriter()
            .string(CreateDatabaseRequest.PARENT_FIELD_NUMBER, rpc.instanceName())
            .string(CreateDatabaseRequest.CREATE_STATEMENT_FIELD_NUMBER, statement)
            .varint(
                CreateDatabaseRequest.DATABASE_DIALECT_FIELD_NUMBER,
                dialect == Dialect.POSTGRESQL
                    ? DatabaseDialect.POSTGRESQL_VALUE
                    : DatabaseDialect.GOOGLE_STANDARD_SQL_VALUE)
            .toByteArray();
    // Sent twice, it would report its own database as one that already exists.
    return rpc.unary(
            Method.CREATE_DATABASE, rpc.adminRoute("parent", rpc.instanceName()), request, scope)
        .startOnce()
        .thenCompose(reply -> OperationPoller.await(rpc, reply, scope));
  }

  /** Quotes a database's id for DDL. An id holds no character that needs an escape. */
  public static String quote(String id, Dialect dialect) {
    return dialect == Dialect.POSTGRESQL ? '"' + id + '"' : '`' + id + '`';
  }
}
