package dev.crowfoot.testkit;

import com.google.longrunning.GetOperationRequest;
import com.google.longrunning.Operation;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioSocketChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Blocking calls to the emulator, or to a real instance. */
final class Upstream {
  static final String DATA = "google.spanner.v1.Spanner/";
  static final String ADMIN = "google.spanner.admin.database.v1.DatabaseAdmin/";
  static final String INSTANCES = "google.spanner.admin.instance.v1.InstanceAdmin/";
  static final String OPERATIONS = "google.longrunning.Operations/";

  private static final Duration OPERATION_LIMIT = Duration.ofMinutes(10);

  private final ManagedChannel channel;
  private final @Nullable String accessToken;

  /** Uses TLS if there is a token to protect, and plain text otherwise. */
  Upstream(String endpoint, @Nullable String accessToken) {
    NettyChannelBuilder builder =
        NettyChannelBuilder.forTarget(endpoint)
            .eventLoopGroup(Transport.NETWORK)
            .channelType(NioSocketChannel.class)
            .directExecutor()
            .offloadExecutor(Runnable::run)
            .disableRetry()
            .maxInboundMetadataSize(1 << 20)
            .maxInboundMessageSize(Transport.MAX_MESSAGE_BYTES);
    if (accessToken == null) {
      builder.usePlaintext().proxyDetector(address -> null);
    }
    this.channel = builder.build();
    this.accessToken = accessToken;
  }

  <T> T call(String method, Message request, Parser<T> parser) {
    return Transport.parse(parser, stream(method, request.toByteArray()).get(0));
  }

  List<byte[]> stream(String method, byte[] request) {
    List<byte[]> messages = new ArrayList<>();
    CompletableFuture<StatusRuntimeException> end = new CompletableFuture<>();
    ClientCall<byte[], byte[]> call =
        channel.newCall(
            Transport.method(method),
            CallOptions.DEFAULT.withDeadlineAfter(Waits.LIMIT.toSeconds() - 1, TimeUnit.SECONDS));
    Metadata headers = new Metadata();
    if (accessToken != null) {
      headers.put(Transport.header("authorization"), "Bearer " + accessToken);
    }
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onMessage(byte[] message) {
            messages.add(message);
          }

          @Override
          public void onClose(Status status, Metadata trailers) {
            end.complete(status.asRuntimeException(trailers));
          }
        },
        headers);
    call.request(Integer.MAX_VALUE);
    call.sendMessage(request);
    call.halfClose();
    StatusRuntimeException outcome = Waits.get(end, () -> method);
    if (!outcome.getStatus().isOk()) {
      throw outcome;
    }
    return messages;
  }

  /** Starts a long-running operation and returns it once it is done, whatever its outcome. */
  Operation finish(String method, Message request) {
    Operation operation = call(method, request, Operation.parser());
    long start = System.nanoTime();
    for (long pauseMillis = 1;
        !operation.getDone();
        pauseMillis = Math.min(2 * pauseMillis, 1000)) {
      if (System.nanoTime() - start > OPERATION_LIMIT.toNanos()) {
        throw Statuses.error(StatusCode.DEADLINE_EXCEEDED, method + " did not finish.");
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(pauseMillis));
      GetOperationRequest poll =
          GetOperationRequest.newBuilder().setName(operation.getName()).build();
      operation = call(OPERATIONS + "GetOperation", poll, Operation.parser());
    }
    return operation;
  }

  /** Like {@link #finish}, but throws the operation's error. */
  void complete(String method, Message request) {
    Operation operation = finish(method, request);
    if (operation.hasError()) {
      throw Statuses.fromProto(operation.getError());
    }
  }
}
