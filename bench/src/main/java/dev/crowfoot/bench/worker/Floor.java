package dev.crowfoot.bench.worker;

import static dev.crowfoot.bench.data.Checksum.verify;

import com.google.spanner.v1.CommitRequest;
import com.google.spanner.v1.CreateSessionRequest;
import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.TransactionOptions;
import com.google.spanner.v1.TransactionSelector;
import dev.crowfoot.bench.data.Item;
import dev.crowfoot.bench.data.Sql;
import dev.crowfoot.bench.server.Rows;
import dev.crowfoot.internal.wire.WireWriter;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.Drainable;
import io.grpc.InsecureChannelCredentials;
import io.grpc.KnownLength;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;

/**
 * The same calls on bare grpc-java, tuned for speed. Requests are encoded beforehand and replies
 * are only counted. It sends neither Spanner's headers nor a deadline, as a driver must.
 */
final class Floor implements Driver {
  private static final String SESSION = Sql.DATABASE + "/sessions/benchmark";
  private static final int PREFETCH = 4;

  private final MethodDescriptor<byte[], byte[]> query = method("ExecuteStreamingSql", true);
  private final MethodDescriptor<byte[], byte[]> update = method("ExecuteSql", false);
  private final MethodDescriptor<byte[], byte[]> commit = method("Commit", false);
  private final ManagedChannel channel;

  Floor(int port) {
    channel =
        NettyChannelBuilder.forAddress("127.0.0.1", port, InsecureChannelCredentials.create())
            .directExecutor()
            .disableRetry()
            .flowControlWindow(2 << 20)
            .build();
    call(
        method("CreateSession", false),
        new WireWriter()
            .string(CreateSessionRequest.DATABASE_FIELD_NUMBER, Sql.DATABASE)
            .toByteArray(),
        1);
  }

  @Override
  public Workload open(String workload) {
    return switch (workload) {
      case "scan" -> {
        byte[] request = statement(Sql.SCAN, SCAN_ROWS).toByteArray();
        yield turn -> {
          call(query, request, SCAN_ROWS / Rows.PER_MESSAGE);
          return SCAN_ROWS;
        };
      }
      case "query" -> {
        byte[] request = lookup();
        yield turn -> call(query, request, 1);
      }
      case "transaction" -> transaction();
      default -> throw new IllegalArgumentException("There is no workload " + workload + ".");
    };
  }

  /** Makes the one call that follows the session's, for the start-up figure. */
  void readFirstRow() {
    call(query, lookup(), 1);
  }

  private Workload transaction() {
    byte[] id = new byte[16];
    byte[] readWrite = field(TransactionOptions.READ_WRITE_FIELD_NUMBER, new byte[0]);
    byte[] first =
        statement(Sql.LOOKUP, Item.idAt(0))
            .bytes(
                ExecuteSqlRequest.TRANSACTION_FIELD_NUMBER,
                field(TransactionSelector.BEGIN_FIELD_NUMBER, readWrite))
            .toByteArray();
    byte[] next =
        statement(Sql.UPDATE, 10, Item.idAt(0))
            .bytes(
                ExecuteSqlRequest.TRANSACTION_FIELD_NUMBER,
                field(TransactionSelector.ID_FIELD_NUMBER, id))
            .toByteArray();
    byte[] last =
        new WireWriter()
            .string(CommitRequest.SESSION_FIELD_NUMBER, SESSION)
            .bytes(CommitRequest.TRANSACTION_ID_FIELD_NUMBER, id)
            .toByteArray();
    return turn -> {
      call(query, first, 1);
      call(update, next, 1);
      call(update, next, 1);
      return call(commit, last, 1);
    };
  }

  private int call(MethodDescriptor<byte[], byte[]> method, byte[] request, int replies) {
    ClientCall<byte[], byte[]> call = channel.newCall(method, CallOptions.DEFAULT);
    CompletableFuture<Integer> received = new CompletableFuture<>();
    call.start(
        new ClientCall.Listener<>() {
          private int messages;

          @Override
          public void onMessage(byte[] message) {
            if (++messages < replies) {
              call.request(1);
            }
          }

          @Override
          public void onClose(Status status, Metadata trailers) {
            if (status.isOk()) {
              received.complete(messages);
            } else {
              received.completeExceptionally(status.asRuntimeException());
            }
          }
        },
        new Metadata());
    call.request(PREFETCH);
    call.sendMessage(request);
    call.halfClose();
    verify("number of messages", replies, received.join());
    return 1;
  }

  private static byte[] lookup() {
    return statement(Sql.LOOKUP, Item.idAt(0)).toByteArray();
  }

  private static WireWriter statement(String sql, long... values) {
    WireWriter parameters = new WireWriter();
    for (int i = 0; i < values.length; i++) {
      // An entry of a Struct: the name, then a Value that holds a string.
      byte[] value = new WireWriter().string(3, Long.toString(values[i])).toByteArray();
      parameters.bytes(
          1, new WireWriter().string(1, i == 0 ? "p1" : "p2").bytes(2, value).toByteArray());
    }
    return new WireWriter()
        .string(ExecuteSqlRequest.SESSION_FIELD_NUMBER, SESSION)
        .string(ExecuteSqlRequest.SQL_FIELD_NUMBER, sql)
        .bytes(ExecuteSqlRequest.PARAMS_FIELD_NUMBER, parameters.toByteArray());
  }

  private static byte[] field(int number, byte[] content) {
    return new WireWriter().bytes(number, content).toByteArray();
  }

  private static MethodDescriptor<byte[], byte[]> method(String name, boolean streams) {
    return MethodDescriptor.newBuilder(new Bytes(), new Bytes())
        .setFullMethodName("google.spanner.v1.Spanner/".concat(name))
        .setType(
            streams
                ? MethodDescriptor.MethodType.SERVER_STREAMING
                : MethodDescriptor.MethodType.UNARY)
        .build();
  }

  /** Spares gRPC a copy. */
  private static final class Request extends ByteArrayInputStream
      implements KnownLength, Drainable {
    Request(byte[] message) {
      super(message);
    }

    @Override
    public int drainTo(OutputStream target) throws IOException {
      return (int) transferTo(target);
    }
  }

  private static final class Bytes implements MethodDescriptor.Marshaller<byte[]> {
    @Override
    public InputStream stream(byte[] message) {
      return new Request(message);
    }

    @Override
    public byte[] parse(InputStream in) {
      try {
        byte[] message = new byte[in.available()];
        verify("length", message.length, in.readNBytes(message, 0, message.length));
        return message;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
