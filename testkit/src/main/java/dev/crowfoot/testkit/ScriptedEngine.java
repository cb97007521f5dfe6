package dev.crowfoot.testkit;

import com.google.longrunning.Operation;
import com.google.protobuf.Any;
import com.google.protobuf.Empty;
import com.google.protobuf.Message;
import com.google.protobuf.Timestamp;
import com.google.spanner.admin.database.v1.Database;
import com.google.spanner.admin.database.v1.GetDatabaseRequest;
import com.google.spanner.admin.database.v1.UpdateDatabaseDdlMetadata;
import com.google.spanner.admin.database.v1.UpdateDatabaseDdlRequest;
import com.google.spanner.admin.instance.v1.GetInstanceRequest;
import com.google.spanner.admin.instance.v1.Instance;
import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.Mutation;
import com.google.spanner.v1.PartitionQueryRequest;
import com.google.spanner.v1.ReadRequest;
import com.google.spanner.v1.TransactionOptions;
import io.grpc.StatusRuntimeException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Holds no data: every database exists, every write succeeds, and SQL needs an {@link Answer}. */
final class ScriptedEngine implements Engine {
  private final SqlDialect dialect;
  private final AtomicLong clockMicros = new AtomicLong();

  ScriptedEngine(SqlDialect dialect) {
    this.dialect = dialect;
  }

  @Override
  public void checkDatabase(String database) {}

  @Override
  public Work begin(String database, TransactionOptions options, boolean singleUse) {
    TransactionOptions.ReadOnly bound = options.getReadOnly();
    Timestamp start = bound.hasReadTimestamp() ? bound.getReadTimestamp() : now();
    return new Work() {
      @Override
      public Result execute(ExecuteSqlRequest request) {
        if (Sql.asksForDialect(request.getSql())) {
          return Answer.rows("option_value STRING").row(Host.toProto(dialect).name()).result(false);
        }
        if (request.getSql().strip().equalsIgnoreCase("SELECT 1")) {
          return Answer.rows("INT64").row(1).result(false);
        }
        throw unscripted(request.getSql());
      }

      @Override
      public Result read(ReadRequest request) {
        throw unscripted(request.getTable());
      }

      @Override
      public void checkPartitionable(PartitionQueryRequest request) {}

      @Override
      public Timestamp readTimestamp() {
        return start;
      }

      @Override
      public Timestamp commit(List<Mutation> mutations) {
        return now();
      }

      @Override
      public void rollback() {}
    };
  }

  @Override
  public Operation updateDdl(UpdateDatabaseDdlRequest request) {
    UpdateDatabaseDdlMetadata.Builder metadata = UpdateDatabaseDdlMetadata.newBuilder();
    request.getStatementsList().forEach(statement -> metadata.addCommitTimestamps(now()));
    return done(request.getDatabase(), Empty.getDefaultInstance()).toBuilder()
        .setMetadata(Any.pack(metadata.build()))
        .build();
  }

  @Override
  public byte[] admin(Call call) {
    Message reply =
        switch (call.method()) {
          case "CreateInstance" -> done(Host.TEST_INSTANCE, Instance.getDefaultInstance());
          case "GetInstance" ->
              Instance.newBuilder()
                  .setName(call.request(GetInstanceRequest.class).getName())
                  .build();
          case "CreateDatabase" -> done(Host.TEST_INSTANCE, Database.getDefaultInstance());
          case "GetDatabase" ->
              Database.newBuilder()
                  .setName(call.request(GetDatabaseRequest.class).getName())
                  .setState(Database.State.READY)
                  .setDatabaseDialect(Host.toProto(dialect))
                  .build();
          case "DropDatabase" -> Empty.getDefaultInstance();
          case "GetOperation", "CancelOperation" ->
              throw Statuses.error(StatusCode.NOT_FOUND, "Operation not found.");
          default ->
              throw Statuses.error(
                  StatusCode.UNIMPLEMENTED, call.method() + " needs the emulator.");
        };
    return reply.toByteArray();
  }

  private static Operation done(String resource, Message response) {
    return Operation.newBuilder()
        .setName(resource + "/operations/scripted")
        .setDone(true)
        .setResponse(Any.pack(response))
        .build();
  }

  private static StatusRuntimeException unscripted(String sql) {
    return Statuses.error(
        StatusCode.INVALID_ARGUMENT, "No answer is scripted for: " + Sql.brief(sql));
  }

  /** No two timestamps are equal. */
  private Timestamp now() {
    long wall = ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now());
    long micros = clockMicros.updateAndGet(last -> Math.max(last + 1, wall));
    return Timestamp.newBuilder()
        .setSeconds(micros / 1_000_000)
        .setNanos((int) (micros % 1_000_000) * 1000)
        .build();
  }
}
