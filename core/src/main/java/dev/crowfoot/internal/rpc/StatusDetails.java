package dev.crowfoot.internal.rpc;

import com.google.protobuf.Any;
import com.google.rpc.ErrorInfo;
import com.google.rpc.ResourceInfo;
import com.google.rpc.RetryInfo;
import com.google.rpc.Status;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.wire.WireReader;
import io.grpc.Metadata;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The details of an error that the driver acts on. One that is malformed is passed over. */
final class StatusDetails {
  private static final String RETRY_INFO = "google.rpc.RetryInfo";
  private static final String RESOURCE_INFO = "google.rpc.ResourceInfo";
  private static final String ERROR_INFO = "google.rpc.ErrorInfo";
  private static final int MAP_VALUE = 2;

  private @Nullable Duration retryDelay;
  private String resourceType = "";
  private boolean adminQuota;

  /** Reads both forms: a trailer for each detail, and the whole status in one. */
  static StatusDetails fromTrailers(Metadata trailers) {
    StatusDetails details = new StatusDetails();
    byte[] status = binary(trailers, "grpc-status-details");
    if (status != null) {
      details.readStatus(new WireReader(status));
    }
    for (String type : List.of(RETRY_INFO, RESOURCE_INFO, ERROR_INFO)) {
      byte[] detail = binary(trailers, type.toLowerCase(Locale.ROOT));
      if (detail != null) {
        details.readDetail(type, new WireReader(detail));
      }
    }
    return details;
  }

  static StatusDetails fromStatus(WireReader status) {
    StatusDetails details = new StatusDetails();
    details.readStatus(status);
    return details;
  }

  @Nullable Duration retryDelay() {
    return retryDelay;
  }

  /** Returns the type of the resource that the error is about, or "". */
  String resourceType() {
    return resourceType;
  }

  boolean isAdminQuota() {
    return adminQuota;
  }

  private static byte @Nullable [] binary(Metadata trailers, String name) {
    return trailers.get(Metadata.Key.of(name + "-bin", Metadata.BINARY_BYTE_MARSHALLER));
  }

  private void readStatus(WireReader status) {
    try {
      while (status.next()) {
        if (status.field() == Status.DETAILS_FIELD_NUMBER) {
          readAny(status.message());
        }
      }
    } catch (SpannerException malformed) {
      // The code and the message still stand.
    }
  }

  private void readAny(WireReader any) {
    String url = "";
    WireReader value = null;
    while (any.next()) {
      if (any.field() == Any.TYPE_URL_FIELD_NUMBER) {
        url = any.string();
      } else if (any.field() == Any.VALUE_FIELD_NUMBER) {
        value = any.message();
      }
    }
    if (value != null) {
      readDetail(url.substring(url.lastIndexOf('/') + 1), value);
    }
  }

  private void readDetail(String type, WireReader in) {
    try {
      while (in.next()) {
        if (type.equals(RETRY_INFO) && in.field() == RetryInfo.RETRY_DELAY_FIELD_NUMBER) {
          retryDelay = in.duration();
        } else if (type.equals(RESOURCE_INFO)
            && in.field() == ResourceInfo.RESOURCE_TYPE_FIELD_NUMBER) {
          resourceType = in.string();
        } else if (type.equals(ERROR_INFO) && in.field() == ErrorInfo.METADATA_FIELD_NUMBER) {
          adminQuota |= namesAdminQuota(in.message());
        }
      }
    } catch (SpannerException malformed) {
      // The code and the message still stand.
    }
  }

  private static boolean namesAdminQuota(WireReader entry) {
    while (entry.next()) {
      if (entry.field() == MAP_VALUE) {
        return entry.string().equals("AdminMethodQuotaPerMinutePerProject");
      }
    }
    return false;
  }
}
