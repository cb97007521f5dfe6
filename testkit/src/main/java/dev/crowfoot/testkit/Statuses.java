package dev.crowfoot.testkit;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.Any;
import com.google.protobuf.Message;
import com.google.rpc.ResourceInfo;
import com.google.rpc.RetryInfo;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.Objects;

/** Errors in the form that Spanner gives them. */
final class Statuses {
  private static final String SESSION_TYPE = "type.googleapis.com/google.spanner.v1.Session";

  private Statuses() {}

  static StatusRuntimeException error(StatusCode code, String message) {
    return status(code, message).asRuntimeException(new Metadata());
  }

  static StatusRuntimeException retryAfter(StatusCode code, String message, Duration delay) {
    RetryInfo.Builder info = RetryInfo.newBuilder();
    info.getRetryDelayBuilder().setSeconds(delay.getSeconds()).setNanos(delay.getNano());
    return detailed(code, message, "google.rpc.retryinfo-bin", info.build());
  }

  static StatusRuntimeException aborted() {
    return retryAfter(StatusCode.ABORTED, "Transaction was aborted.", Duration.ofMillis(1));
  }

  static StatusRuntimeException sessionNotFound(String session) {
    ResourceInfo info =
        ResourceInfo.newBuilder().setResourceType(SESSION_TYPE).setResourceName(session).build();
    return detailed(
        StatusCode.NOT_FOUND, "Session not found: " + session, "google.rpc.resourceinfo-bin", info);
  }

  static StatusCode code(StatusRuntimeException error) {
    return StatusCode.valueOf(error.getStatus().getCode().name());
  }

  static String message(StatusRuntimeException error) {
    return Objects.requireNonNullElse(error.getStatus().getDescription(), "");
  }

  /** Returns the error as the status field of a batch, an operation or a mutation group. */
  static com.google.rpc.Status toProto(StatusRuntimeException error) {
    return com.google.rpc.Status.newBuilder()
        .setCode(error.getStatus().getCode().value())
        .setMessage(message(error))
        .build();
  }

  static StatusRuntimeException fromProto(com.google.rpc.Status status) {
    return Status.fromCodeValue(status.getCode())
        .withDescription(status.getMessage())
        .asRuntimeException();
  }

  /** Returns a copy of the error's details, since sending trailers changes them. */
  static Metadata trailers(StatusRuntimeException error) {
    Metadata copy = new Metadata();
    Metadata source = error.getTrailers();
    if (source != null) {
      for (String name : source.keys()) {
        if (name.endsWith(Metadata.BINARY_HEADER_SUFFIX)) {
          copy.put(binaryKey(name), requireNonNull(source.get(binaryKey(name))));
        }
      }
    }
    return copy;
  }

  private static StatusRuntimeException detailed(
      StatusCode code, String message, String trailer, Message detail) {
    Metadata trailers = new Metadata();
    trailers.put(binaryKey(trailer), detail.toByteArray());
    trailers.put(
        binaryKey("grpc-status-details-bin"),
        toProto(error(code, message)).toBuilder()
            .addDetails(Any.pack(detail))
            .build()
            .toByteArray());
    return status(code, message).asRuntimeException(trailers);
  }

  private static Status status(StatusCode code, String message) {
    return Status.Code.valueOf(code.name()).toStatus().withDescription(message);
  }

  private static Metadata.Key<byte[]> binaryKey(String name) {
    return Metadata.Key.of(name, Metadata.BINARY_BYTE_MARSHALLER);
  }
}
