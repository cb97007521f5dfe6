package dev.crowfoot.internal.rpc;

import io.grpc.MethodDescriptor;
import java.util.concurrent.TimeUnit;

/** The calls that the driver makes, each with the deadline it gets when its scope has none. */
public enum Method {
  CREATE_SESSION(Service.DATA, "CreateSession", 30),
  BATCH_CREATE_SESSIONS(Service.DATA, "BatchCreateSessions", 60),
  DELETE_SESSION(Service.DATA, "DeleteSession", 30),
  EXECUTE_SQL(Service.DATA, "ExecuteSql", 3600),
  EXECUTE_STREAMING_SQL(Service.STREAMS, "ExecuteStreamingSql", 3600),
  STREAMING_READ(Service.STREAMS, "StreamingRead", 3600),
  EXECUTE_BATCH_DML(Service.DATA, "ExecuteBatchDml", 3600),
  BEGIN_TRANSACTION(Service.DATA, "BeginTransaction", 30),
  COMMIT(Service.DATA, "Commit", 3600),
  ROLLBACK(Service.DATA, "Rollback", 30),
  PARTITION_QUERY(Service.DATA, "PartitionQuery", 30),
  BATCH_WRITE(Service.STREAMS, "BatchWrite", 3600),
  UPDATE_DATABASE_DDL(Service.DATABASES, "UpdateDatabaseDdl", 3600),
  CREATE_DATABASE(Service.DATABASES, "CreateDatabase", 3600),
  DROP_DATABASE(Service.DATABASES, "DropDatabase", 3600),
  CREATE_INSTANCE(Service.INSTANCES, "CreateInstance", 3600),
  GET_OPERATION(Service.OPERATIONS, "GetOperation", 3600),
  CANCEL_OPERATION(Service.OPERATIONS, "CancelOperation", 30);

  private enum Service {
    DATA("google.spanner.v1.Spanner"),
    STREAMS("google.spanner.v1.Spanner"),
    DATABASES("google.spanner.admin.database.v1.DatabaseAdmin"),
    INSTANCES("google.spanner.admin.instance.v1.InstanceAdmin"),
    OPERATIONS("google.longrunning.Operations");

    private final String path;

    Service(String path) {
      this.path = path;
    }
  }

  private final Service service;
  private final String wireName;
  private final long defaultTimeoutNanos;

  @SuppressWarnings("ImmutableEnumChecker") // A descriptor is immutable, though not marked so.
  private final MethodDescriptor<byte[], byte[]> descriptor;

  Method(Service service, String wireName, int defaultTimeoutSeconds) {
    this.service = service;
    this.wireName = wireName;
    this.defaultTimeoutNanos = TimeUnit.SECONDS.toNanos(defaultTimeoutSeconds);
    this.descriptor =
        MethodDescriptor.newBuilder(RawMarshaller.INSTANCE, RawMarshaller.INSTANCE)
            .setFullMethodName(MethodDescriptor.generateFullMethodName(service.path, wireName))
            .setType(
                service == Service.STREAMS
                    ? MethodDescriptor.MethodType.SERVER_STREAMING
                    : MethodDescriptor.MethodType.UNARY)
            .build();
  }

  String wireName() {
    return wireName;
  }

  long defaultTimeoutNanos() {
    return defaultTimeoutNanos;
  }

  MethodDescriptor<byte[], byte[]> descriptor() {
    return descriptor;
  }

  boolean isStreaming() {
    return service == Service.STREAMS;
  }

  boolean isAdmin() {
    return service != Service.DATA && service != Service.STREAMS;
  }

  boolean endsTransaction() {
    return this == COMMIT || this == ROLLBACK;
  }
}
