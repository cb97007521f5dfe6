package dev.crowfoot.internal.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Any;
import com.google.rpc.ErrorInfo;
import com.google.rpc.ResourceInfo;
import com.google.rpc.RetryInfo;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.RetryDelay;
import io.grpc.Metadata;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The details of errors, written by the generated classes in each form that a server may use. */
class FailuresTest {
  private static final RetryInfo WAIT =
      RetryInfo.newBuilder()
          .setRetryDelay(com.google.protobuf.Duration.newBuilder().setSeconds(2).setNanos(5))
          .build();

  @Test
  void findsTheDelayInEveryForm() {
    byte[] status =
        com.google.rpc.Status.newBuilder()
            .setCode(10)
            .setMessage("Why")
            .addDetails(Any.pack(ErrorInfo.getDefaultInstance()))
            .addDetails(Any.pack(WAIT))
            .build()
            .toByteArray();

    assertThat(
            List.of(
                error(Status.ABORTED, "google.rpc.retryinfo-bin", WAIT.toByteArray()),
                error(Status.ABORTED, "grpc-status-details-bin", status),
                Failures.fromStatus(status, 0, status.length)))
        .allSatisfy(
            error -> {
              assertThat(error).hasMessage("ABORTED: Why");
              assertThat(RetryDelay.of(error)).isEqualTo(Duration.ofSeconds(2, 5));
            });
  }

  @ParameterizedTest
  @CsvSource({
    "google.spanner.v1.Session, true",
    "google.spanner.admin.database.v1.Database, false"
  })
  void tellsLostSessionFromOtherMissingResources(String type, boolean lost) {
    byte[] info =
        ResourceInfo.newBuilder()
            .setResourceType("type.googleapis.com/" + type)
            .build()
            .toByteArray();

    assertThat(Failures.isSessionLost(error(Status.NOT_FOUND, "google.rpc.resourceinfo-bin", info)))
        .isEqualTo(lost);
  }

  @ParameterizedTest
  @ValueSource(strings = {"google.rpc.retryinfo-bin", "grpc-status-details-bin"})
  void keepsTheErrorWhenItsDetailsAreMalformed(String trailer) {
    SpannerException error = error(Status.ABORTED, trailer, new byte[] {10, 99});

    assertThat(error).hasMessage("ABORTED: Why");
    assertThat(RetryDelay.of(error)).isNull();
  }

  @Test
  void adminQuotaIsRetriedSlowlyAndTenTimesAtMost() {
    byte[] info =
        ErrorInfo.newBuilder()
            .putMetadata("quota_limit", "AdminMethodQuotaPerMinutePerProject")
            .build()
            .toByteArray();
    SpannerException quota = error(Status.RESOURCE_EXHAUSTED, "google.rpc.errorinfo-bin", info);
    Retries retries = new Retries(Method.UPDATE_DATABASE_DDL, new SkippingScheduler());

    assertThat(IntStream.rangeClosed(1, 9).mapToObj(n -> retries.pauseAfter(quota, n, 0)))
        .extracting(Duration::toSeconds)
        .containsExactly(5L, 10L, 20L, 40L, 60L, 60L, 60L, 60L, 60L);
    assertThat(retries.pauseAfter(quota, 10, 0)).isNull();
  }

  private static SpannerException error(Status status, String trailer, byte[] value) {
    Metadata trailers = new Metadata();
    trailers.put(Metadata.Key.of(trailer, Metadata.BINARY_BYTE_MARSHALLER), value);
    return Failures.fromTrailers(status.withDescription("Why"), trailers);
  }
}
