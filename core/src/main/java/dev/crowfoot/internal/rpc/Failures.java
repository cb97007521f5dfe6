package dev.crowfoot.internal.rpc;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.RetryDelay;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.rpc.CallFailure.Kind;
import dev.crowfoot.internal.wire.WireReader;
import io.grpc.Metadata;
import io.grpc.Status;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Turns what the wire reports into errors, and says what an error allows next. */
public final class Failures {
  /** An INTERNAL error with one of these texts is a broken connection, not a fault of the call. */
  private static final List<String> BROKEN_CONNECTION =
      List.of(
          "HTTP/2 error code: INTERNAL_ERROR",
          "Connection closed with unknown cause",
          "Received unexpected EOS on DATA frame from server",
          "stream terminated by RST_STREAM",
          "Authentication backend internal server error. Please retry.");

  /** A RESOURCE_EXHAUSTED error with one of these texts would come again at every try. */
  private static final List<String> TOO_LARGE =
      List.of("exceeds maximum size", "larger than max", "message too large");

  private Failures() {}

  /** Returns whether a stream that ended with {@code error} may be sent again. */
  public static boolean isResumable(SpannerException error) {
    Kind kind = CallFailure.kindOf(error);
    if (kind == Kind.OVERLOADED) {
      Duration delay = RetryDelay.of(error);
      return delay != null && delay.compareTo(Duration.ZERO) > 0;
    }
    return kind == Kind.INTERRUPTED || kind == Kind.UNREACHABLE;
  }

  /** Returns whether the server no longer knows the session. */
  public static boolean isSessionLost(SpannerException error) {
    return error.code() == ErrorCode.NOT_FOUND && CallFailure.kindOf(error) == Kind.SESSION_LOST;
  }

  /** Returns the code of the {@code google.rpc.Status} in {@code data[from, to)}. */
  public static int statusCode(byte[] data, int from, int to) {
    int code = 0;
    WireReader in = new WireReader(data, from, to);
    while (in.next()) {
      if (in.field() == com.google.rpc.Status.CODE_FIELD_NUMBER) {
        code = (int) in.varint();
      }
    }
    return code;
  }

  /** Returns the error for a {@code google.rpc.Status} whose code is not OK. */
  public static SpannerException fromStatus(byte[] data, int from, int to) {
    String message = "";
    WireReader in = new WireReader(data, from, to);
    while (in.next()) {
      if (in.field() == com.google.rpc.Status.MESSAGE_FIELD_NUMBER) {
        message = in.string();
      }
    }
    StatusDetails details = StatusDetails.fromStatus(new WireReader(data, from, to));
    return classify(ErrorCode.of(statusCode(data, from, to)), message, details, null);
  }

  /** Returns the error for work that the closing of its database ended or refused. */
  public static SpannerException closed() {
    return Errors.cancelled("The database was closed.");
  }

  /** Returns the error for a call that may have reached the server. */
  static SpannerException fromTrailers(Status status, Metadata trailers) {
    Throwable cause = status.getCause();
    ErrorCode code = ErrorCode.of(status.getCode().value());
    if (cause instanceof IOException
        && (code == ErrorCode.UNKNOWN || code == ErrorCode.UNAVAILABLE)) {
      return new CallFailure(Kind.INTERRUPTED, cause)
          .toError(ErrorCode.UNAVAILABLE, "The connection to Spanner broke: " + reason(status));
    }
    String message = Objects.requireNonNullElse(status.getDescription(), "");
    return classify(code, message, StatusDetails.fromTrailers(trailers), cause);
  }

  /** Returns the error for a call that found no connection. */
  static SpannerException notConnected(Status status, Endpoint endpoint) {
    String advice = tlsAdvice(status.getCause());
    if (advice != null) {
      return new CallFailure(Kind.FINAL, status.getCause())
          .toError(ErrorCode.UNAVAILABLE, "TLS with " + endpoint.address() + " failed. " + advice);
    }
    String hint = endpoint.emulator() ? " Is the emulator running?" : "";
    return new CallFailure(Kind.UNREACHABLE, status.getCause())
        .toError(
            ErrorCode.UNAVAILABLE,
            "Cannot reach Spanner at " + endpoint.address() + ": " + reason(status) + "." + hint);
  }

  private static SpannerException classify(
      ErrorCode code, String message, StatusDetails details, @Nullable Throwable cause) {
    Kind kind = Kind.FINAL;
    if (code == ErrorCode.UNAVAILABLE
        || (code == ErrorCode.INTERNAL && containsAny(message, BROKEN_CONNECTION))) {
      kind = Kind.INTERRUPTED;
    } else if (code == ErrorCode.RESOURCE_EXHAUSTED && !containsAny(message, TOO_LARGE)) {
      kind = details.isAdminQuota() ? Kind.ADMIN_QUOTA : Kind.OVERLOADED;
    } else if (code == ErrorCode.NOT_FOUND && isAboutSession(message, details.resourceType())) {
      kind = Kind.SESSION_LOST;
    }
    return new CallFailure(kind, details.retryDelay(), cause)
        .toError(code, message.isEmpty() ? "The server gave no reason." : message);
  }

  /** The text counts only at its start, where no key or name of the user's can stand. */
  private static boolean isAboutSession(String message, String resourceType) {
    return resourceType.isEmpty()
        ? message.startsWith("Session not found")
        : resourceType.endsWith("google.spanner.v1.Session");
  }

  /** Returns what to do about a handshake that no retry would mend, or null for other causes. */
  private static @Nullable String tlsAdvice(@Nullable Throwable cause) {
    for (Throwable link = cause; link != null; link = link.getCause()) {
      if (link instanceof SSLException) {
        // By name, so that plain-text users load none of Netty's TLS classes.
        String type = link.getClass().getSimpleName();
        if (type.contains("Timeout") || type.contains("Closed")) {
          return null;
        }
        return type.equals("NotSslRecordException")
            ? "The server does not speak TLS. If that is intended, add `;usePlainText=true`."
            : "Check the server's certificate and name against ca_cert_file and authority, and"
                + " clientCertificate if the server asks for one: "
                + root(link).getMessage();
      }
    }
    return null;
  }

  private static String reason(Status status) {
    Throwable cause = status.getCause();
    String description = Objects.requireNonNullElse(status.getDescription(), "no reason given");
    if (cause != null) {
      return Objects.requireNonNullElse(root(cause).getMessage(), description);
    }
    // Only a link that has given up on connecting shuts down a channel of an open database.
    return description.contains("shutdownNow") ? "no answer within connect_timeout" : description;
  }

  private static Throwable root(Throwable error) {
    Throwable cause = error.getCause();
    return cause == null ? error : root(cause);
  }

  private static boolean containsAny(String message, List<String> texts) {
    return texts.stream().anyMatch(message::contains);
  }
}
