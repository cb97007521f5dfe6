package dev.crowfoot.testkit;

import com.google.longrunning.CancelOperationRequest;
import com.google.longrunning.GetOperationRequest;
import com.google.longrunning.Operation;
import com.google.protobuf.Any;
import com.google.protobuf.Empty;
import com.google.spanner.admin.database.v1.OperationProgress;
import com.google.spanner.admin.database.v1.UpdateDatabaseDdlMetadata;
import com.google.spanner.admin.database.v1.UpdateDatabaseDdlRequest;
import io.grpc.StatusRuntimeException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** DDL batches and their long-running operations. */
final class SchemaChanges {
  private static final Pattern OPERATION_ID = Pattern.compile("[a-z][a-z0-9_]{1,127}");

  private final Engine engine;
  private final Breaches breaches;
  private final Map<String, Change> changes = new ConcurrentHashMap<>();

  SchemaChanges(Engine engine, Breaches breaches) {
    this.engine = engine;
    this.breaches = breaches;
  }

  Reply update(Call call, Fault fault) {
    UpdateDatabaseDdlRequest request = call.request(UpdateDatabaseDdlRequest.class);
    if (!OPERATION_ID.matcher(request.getOperationId()).matches()) {
      throw breaches.refuse(
          Rule.DDL, call, StatusCode.INVALID_ARGUMENT, "The operation id is missing or malformed.");
    }
    if (request.getStatementsList().stream().anyMatch(sql -> sql.strip().endsWith(";"))) {
      throw breaches.refuse(
          Rule.DDL, call, StatusCode.INVALID_ARGUMENT, "A DDL statement ends in a semicolon.");
    }
    Change change = new Change(request, fault);
    if (changes.putIfAbsent(change.name, change) != null) {
      throw Statuses.error(StatusCode.ALREADY_EXISTS, "Operation already exists: " + change.name);
    }
    try {
      return Reply.of(change.start());
    } catch (StatusRuntimeException e) {
      changes.remove(change.name);
      throw e;
    }
  }

  Reply poll(Call call) {
    Change change = changes.get(call.request(GetOperationRequest.class).getName());
    return Reply.of(change == null ? engine.admin(call) : change.poll());
  }

  Reply cancel(Call call) {
    Change change = changes.get(call.request(CancelOperationRequest.class).getName());
    if (change == null) {
      return Reply.of(engine.admin(call));
    }
    change.cancelled = true;
    return Reply.of(Empty.getDefaultInstance());
  }

  private final class Change {
    final String name;
    volatile boolean cancelled;

    private final UpdateDatabaseDdlRequest request;
    private final Fault fault;
    private final AtomicInteger polls = new AtomicInteger();
    private final AtomicBoolean started = new AtomicBoolean();
    private volatile @Nullable Operation done;

    Change(UpdateDatabaseDdlRequest request, Fault fault) {
      this.name = request.getDatabase() + "/operations/" + request.getOperationId();
      this.request = request;
      this.fault = fault;
    }

    /** An injected failure comes later, in the operation, as one does that depends on the data. */
    Operation start() {
      if (fault.kind == Fault.Kind.SLOW_DDL || fault.kind == Fault.Kind.DDL_FAILS) {
        return running(0);
      }
      started.set(true);
      Operation operation = apply(request.getStatementsCount());
      done = operation;
      return operation;
    }

    Operation poll() {
      int poll = polls.incrementAndGet();
      boolean due = cancelled || fault.kind != Fault.Kind.SLOW_DDL || poll >= fault.position;
      if (due && started.compareAndSet(false, true)) {
        done = finish();
      }
      Operation operation = done;
      return operation != null
          ? operation
          : running(due ? 99 : (int) (100L * poll / fault.position));
    }

    private Operation finish() {
      try {
        if (cancelled) {
          throw Statuses.error(StatusCode.CANCELLED, "The operation was cancelled.");
        }
        if (fault.kind != Fault.Kind.DDL_FAILS) {
          return apply(request.getStatementsCount());
        }
        Operation applied = apply(Math.min(fault.position, request.getStatementsCount()));
        return applied.hasError()
            ? applied
            : applied.toBuilder().setError(Statuses.toProto(fault.error())).build();
      } catch (StatusRuntimeException e) {
        return running(0).toBuilder().setDone(true).setError(Statuses.toProto(e)).build();
      }
    }

    private Operation apply(int count) {
      if (count == 0 && request.getStatementsCount() > 0) {
        return running(0).toBuilder().setDone(true).build();
      }
      Operation operation =
          engine.updateDdl(
              request.toBuilder()
                  .clearStatements()
                  .addAllStatements(request.getStatementsList().subList(0, count))
                  .build());
      UpdateDatabaseDdlMetadata reported =
          Transport.parse(
              UpdateDatabaseDdlMetadata.parser(), operation.getMetadata().getValue().toByteArray());
      UpdateDatabaseDdlMetadata metadata =
          metadata().addAllCommitTimestamps(reported.getCommitTimestampsList()).build();
      return operation.toBuilder().setName(name).setMetadata(Any.pack(metadata)).build();
    }

    private Operation running(int percent) {
      UpdateDatabaseDdlMetadata.Builder metadata = metadata();
      metadata.addProgress(OperationProgress.newBuilder().setProgressPercent(percent));
      return Operation.newBuilder().setName(name).setMetadata(Any.pack(metadata.build())).build();
    }

    private UpdateDatabaseDdlMetadata.Builder metadata() {
      return UpdateDatabaseDdlMetadata.newBuilder()
          .setDatabase(request.getDatabase())
          .addAllStatements(request.getStatementsList());
    }
  }
}
