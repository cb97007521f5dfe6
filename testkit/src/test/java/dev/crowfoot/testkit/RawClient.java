package dev.crowfoot.testkit;

import com.google.protobuf.ByteString;
import com.google.protobuf.Empty;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import com.google.spanner.v1.BeginTransactionRequest;
import com.google.spanner.v1.CommitRequest;
import com.google.spanner.v1.CreateSessionRequest;
import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.MultiplexedSessionPrecommitToken;
import com.google.spanner.v1.Mutation;
import com.google.spanner.v1.ResultSet;
import com.google.spanner.v1.RollbackRequest;
import com.google.spanner.v1.Session;
import com.google.spanner.v1.TransactionOptions;
import com.google.spanner.v1.TransactionSelector;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** A client with no logic of its own, so that a test can keep or break each rule by hand. */
final class RawClient implements AutoCloseable {
  static final TransactionSelector BEGIN =
      TransactionSelector.newBuilder().setBegin(DirectSql.READ_WRITE).build();
  static final TransactionSelector SINGLE_USE = TransactionSelector.getDefaultInstance();

  private static final AtomicInteger REQUESTS = new AtomicInteger();

  /** A call in flight. */
  record Pending(
      ClientCall<byte[], byte[]> call,
      List<byte[]> messages,
      CompletableFuture<StatusRuntimeException> end) {
    StatusRuntimeException outcome() {
      return Waits.get(end, () -> "a reply");
    }

    StatusCode code() {
      return Statuses.code(outcome());
    }

    <T> List<T> received(Parser<T> parser) {
      outcome();
      return messages.stream().map(bytes -> Transport.parse(parser, bytes)).toList();
    }

    <T> T reply(Parser<T> parser) {
      if (code() != StatusCode.OK) {
        throw outcome();
      }
      return received(parser).get(0);
    }
  }

  /** Replaces headers; an empty value removes one. */
  final Map<String, String> headers = new HashMap<>();

  final TestDatabase db;
  String session;
  private final ManagedChannel channel;

  RawClient(TestDatabase db) {
    this.db = db;
    this.channel =
        NettyChannelBuilder.forTarget(db.endpoint())
            .usePlaintext()
            .proxyDetector(address -> null)
            .directExecutor()
            .build();
    this.session = createSession(true).getName();
  }

  static TransactionSelector id(ByteString id) {
    return TransactionSelector.newBuilder().setId(id).build();
  }

  static TransactionSelector in(ResultSet first) {
    return id(first.getMetadata().getTransaction().getId());
  }

  static Mutation insert(long id) {
    Mutation.Builder mutation = Mutation.newBuilder();
    mutation
        .getInsertBuilder()
        .setTable("pet")
        .addColumns("id")
        .addValues(Cells.encode(List.of(id)).getListValue());
    return mutation.build();
  }

  Session createSession(boolean multiplexed) {
    return send(
            "CreateSession",
            CreateSessionRequest.newBuilder()
                .setDatabase(db.name())
                .setSession(Session.newBuilder().setMultiplexed(multiplexed)))
        .reply(Session.parser());
  }

  ExecuteSqlRequest.Builder sql(TransactionSelector in, long seqno, String sql) {
    return ExecuteSqlRequest.newBuilder()
        .setSession(session)
        .setTransaction(in)
        .setSeqno(seqno)
        .setSql(sql);
  }

  ResultSet execute(TransactionSelector in, long seqno, String sql) {
    return send("ExecuteSql", sql(in, seqno, sql)).reply(ResultSet.parser());
  }

  BeginTransactionRequest.Builder begin(TransactionOptions options) {
    return BeginTransactionRequest.newBuilder().setSession(session).setOptions(options);
  }

  CommitRequest.Builder commit(TransactionSelector in, MultiplexedSessionPrecommitToken token) {
    return CommitRequest.newBuilder()
        .setSession(session)
        .setTransactionId(in.getId())
        .setPrecommitToken(token);
  }

  CommitRequest.Builder commit(ResultSet only) {
    return commit(in(only), only.getPrecommitToken());
  }

  void rollback(TransactionSelector in) {
    send("Rollback", RollbackRequest.newBuilder().setSession(session).setTransactionId(in.getId()))
        .reply(Empty.parser());
  }

  Pending send(String method, Message.Builder request) {
    return send(method, request, Integer.MAX_VALUE);
  }

  Pending send(String method, Message.Builder request, int credit) {
    String service =
        method.endsWith("Operation")
            ? Upstream.OPERATIONS
            : method.endsWith("Ddl") ? Upstream.ADMIN : Upstream.DATA;
    Pending pending =
        new Pending(
            channel.newCall(
                Transport.method(service + method), CallOptions.DEFAULT.withWaitForReady()),
            new CopyOnWriteArrayList<>(),
            new CompletableFuture<>());
    pending
        .call()
        .start(
            new ClientCall.Listener<>() {
              @Override
              public void onMessage(byte[] message) {
                pending.messages().add(message);
              }

              @Override
              public void onClose(Status status, Metadata trailers) {
                pending.end().complete(status.asRuntimeException(trailers));
              }
            },
            metadata(method));
    pending.call().request(credit);
    pending.call().sendMessage(request.build().toByteArray());
    pending.call().halfClose();
    return pending;
  }

  @Override
  public void close() {
    channel.shutdownNow();
  }

  private Metadata metadata(String method) {
    boolean ofDatabase = method.contains("Create") || method.endsWith("Ddl");
    String key = ofDatabase ? "database=" : method.endsWith("Session") ? "name=" : "session=";
    Map<String, String> all = new HashMap<>();
    all.put("google-cloud-resource-prefix", db.name());
    all.put(
        "x-goog-request-params",
        key + URLEncoder.encode(ofDatabase ? db.name() : session, StandardCharsets.UTF_8));
    all.put("x-goog-api-client", "raw/1");
    all.put(
        "x-goog-spanner-request-id", "1.0123456789abcdef.1.1." + REQUESTS.incrementAndGet() + ".1");
    all.putAll(headers);
    all.values().removeIf(String::isEmpty);
    Metadata metadata = new Metadata();
    all.forEach((name, value) -> metadata.put(Transport.header(name), value));
    return metadata;
  }
}
