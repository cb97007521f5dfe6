package dev.crowfoot.testkit;

import com.google.longrunning.Operation;
import com.google.protobuf.Message;
import com.google.protobuf.Timestamp;
import com.google.spanner.admin.database.v1.DropDatabaseRequest;
import com.google.spanner.admin.database.v1.UpdateDatabaseDdlRequest;
import com.google.spanner.v1.BeginTransactionRequest;
import com.google.spanner.v1.CommitRequest;
import com.google.spanner.v1.CommitResponse;
import com.google.spanner.v1.CreateSessionRequest;
import com.google.spanner.v1.DeleteSessionRequest;
import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.Mutation;
import com.google.spanner.v1.PartialResultSet;
import com.google.spanner.v1.PartitionQueryRequest;
import com.google.spanner.v1.PartitionResponse;
import com.google.spanner.v1.ReadRequest;
import com.google.spanner.v1.RollbackRequest;
import com.google.spanner.v1.Session;
import com.google.spanner.v1.Transaction;
import com.google.spanner.v1.TransactionOptions;
import com.google.spanner.v1.TransactionSelector;
import io.grpc.StatusRuntimeException;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Function;

/** Runs each transaction on a regular session of its own, which every emulator version supports. */
final class EmulatorEngine implements Engine {
  private final Upstream upstream;
  private final Map<String, Deque<String>> idleSessions = new ConcurrentHashMap<>();

  EmulatorEngine(Upstream upstream) {
    this.upstream = upstream;
  }

  @Override
  public void checkDatabase(String database) {
    idle(database).push(createSession(database));
  }

  @Override
  public Work begin(String database, TransactionOptions options, boolean singleUse) {
    return options.hasReadOnly()
        ? new Snapshot(database, options.getReadOnly(), singleUse)
        : new Writer(database, options);
  }

  @Override
  public Operation updateDdl(UpdateDatabaseDdlRequest request) {
    return upstream.finish(Upstream.ADMIN + "UpdateDatabaseDdl", request);
  }

  @Override
  public byte[] admin(Call call) {
    if (call.method().equals("DropDatabase")) {
      idleSessions.remove(call.request(DropDatabaseRequest.class).getDatabase());
    }
    return upstream.stream(call.fullMethod(), call.requestBytes()).get(0);
  }

  /** Deletes the idle sessions, each of which keeps its database's data alive in the emulator. */
  void close() {
    for (Deque<String> sessions : idleSessions.values()) {
      for (String name = sessions.poll(); name != null; name = sessions.poll()) {
        quietly("DeleteSession", DeleteSessionRequest.newBuilder().setName(name).build());
      }
    }
  }

  private void quietly(String method, Message request) {
    try {
      upstream.stream(Upstream.DATA + method, request.toByteArray());
    } catch (StatusRuntimeException e) {
      System.getLogger(EmulatorEngine.class.getName())
          .log(System.Logger.Level.DEBUG, "Nothing was left for " + method + " to free", e);
    }
  }

  private Deque<String> idle(String database) {
    return idleSessions.computeIfAbsent(database, name -> new ConcurrentLinkedDeque<>());
  }

  private String borrow(String database) {
    String session = idle(database).poll();
    return session != null ? session : createSession(database);
  }

  private String createSession(String database) {
    CreateSessionRequest request = CreateSessionRequest.newBuilder().setDatabase(database).build();
    return upstream.call(Upstream.DATA + "CreateSession", request, Session.parser()).getName();
  }

  private Transaction beginOn(String session, TransactionOptions options) {
    return upstream.call(
        Upstream.DATA + "BeginTransaction",
        BeginTransactionRequest.newBuilder().setSession(session).setOptions(options).build(),
        Transaction.parser());
  }

  private Result run(
      ExecuteSqlRequest request, String session, TransactionSelector in, long seqno) {
    boolean planOnly = request.getQueryMode() == ExecuteSqlRequest.QueryMode.PLAN;
    return collect(
        "ExecuteStreamingSql",
        ExecuteSqlRequest.newBuilder()
            .setSession(session)
            .setTransaction(in)
            .setSeqno(seqno)
            .setSql(request.getSql())
            .setParams(request.getParams())
            .putAllParamTypes(request.getParamTypesMap())
            .setQueryMode(planOnly ? request.getQueryMode() : ExecuteSqlRequest.QueryMode.NORMAL)
            .build());
  }

  private Result run(ReadRequest request, String session, TransactionSelector in) {
    return collect(
        "StreamingRead",
        request.toBuilder()
            .setSession(session)
            .setTransaction(in)
            .clearPartitionToken()
            .clearDirectedReadOptions()
            .clearDataBoostEnabled()
            .build());
  }

  private Result collect(String method, Message request) {
    return Result.join(
        upstream.stream(Upstream.DATA + method, request.toByteArray()).stream()
            .map(bytes -> Transport.parse(PartialResultSet.parser(), bytes))
            .toList());
  }

  /** Reads at a fixed timestamp, and so holds no session: nothing tells us when it ends. */
  private final class Snapshot implements Work {
    private final String database;
    private TransactionOptions options;
    private Timestamp timestamp = Timestamp.getDefaultInstance();

    Snapshot(String database, TransactionOptions.ReadOnly bound, boolean singleUse) {
      this.database = database;
      this.options =
          TransactionOptions.newBuilder()
              .setReadOnly(bound.toBuilder().setReturnReadTimestamp(true))
              .build();
      if (!singleUse) {
        timestamp = onSession(session -> beginOn(session, options)).getReadTimestamp();
        options =
            options.toBuilder()
                .setReadOnly(options.getReadOnly().toBuilder().setReadTimestamp(timestamp))
                .build();
      }
    }

    @Override
    public Result execute(ExecuteSqlRequest request) {
      return timed(onSession(session -> run(request, session, selector(), 0)));
    }

    @Override
    public Result read(ReadRequest request) {
      return timed(onSession(session -> run(request, session, selector())));
    }

    @Override
    public void checkPartitionable(PartitionQueryRequest request) {
      TransactionSelector begin = TransactionSelector.newBuilder().setBegin(options).build();
      onSession(
          session ->
              upstream.call(
                  Upstream.DATA + "PartitionQuery",
                  request.toBuilder().setSession(session).setTransaction(begin).build(),
                  PartitionResponse.parser()));
    }

    @Override
    public Timestamp readTimestamp() {
      return timestamp;
    }

    @Override
    public Timestamp commit(List<Mutation> mutations) {
      throw new IllegalStateException("A read-only transaction cannot commit.");
    }

    @Override
    public void rollback() {}

    private TransactionSelector selector() {
      return TransactionSelector.newBuilder().setSingleUse(options).build();
    }

    private Result timed(Result result) {
      if (result.metadata().getTransaction().hasReadTimestamp()) {
        timestamp = result.metadata().getTransaction().getReadTimestamp();
      }
      return result;
    }

    private <T> T onSession(Function<String, T> action) {
      String session = borrow(database);
      try {
        return action.apply(session);
      } finally {
        idle(database).push(session);
      }
    }
  }

  /** A read/write transaction or Partitioned DML. */
  private final class Writer implements Work {
    private final String database;
    private final String session;
    private final TransactionSelector selector;
    private long seqno;
    private boolean ended;

    Writer(String database, TransactionOptions options) {
      this.database = database;
      this.session = borrow(database);
      TransactionOptions.Builder plain = TransactionOptions.newBuilder();
      if (options.hasPartitionedDml()) {
        plain.setPartitionedDml(options.getPartitionedDml());
      } else {
        plain.setReadWrite(TransactionOptions.ReadWrite.getDefaultInstance());
      }
      this.selector =
          TransactionSelector.newBuilder().setId(beginOn(session, plain.build()).getId()).build();
    }

    @Override
    public Result execute(ExecuteSqlRequest request) {
      return run(request, session, selector, ++seqno);
    }

    @Override
    public Result read(ReadRequest request) {
      return run(request, session, selector);
    }

    @Override
    public void checkPartitionable(PartitionQueryRequest request) {
      throw new IllegalStateException("Only a read-only transaction can be partitioned.");
    }

    @Override
    public Timestamp readTimestamp() {
      throw new IllegalStateException("Only a read-only transaction has a read timestamp.");
    }

    @Override
    public Timestamp commit(List<Mutation> mutations) {
      CommitRequest request =
          CommitRequest.newBuilder()
              .setSession(session)
              .setTransactionId(selector.getId())
              .addAllMutations(mutations)
              .build();
      try {
        Timestamp timestamp =
            upstream
                .call(Upstream.DATA + "Commit", request, CommitResponse.parser())
                .getCommitTimestamp();
        release();
        return timestamp;
      } finally {
        rollback();
      }
    }

    @Override
    public void rollback() {
      if (!ended) {
        quietly(
            "Rollback",
            RollbackRequest.newBuilder()
                .setSession(session)
                .setTransactionId(selector.getId())
                .build());
        release();
      }
    }

    private void release() {
      ended = true;
      idle(database).push(session);
    }
  }
}
