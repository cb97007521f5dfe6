package dev.crowfoot.internal.rpc;

import com.google.protobuf.Any;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.wire.WireReader;
import org.jspecify.annotations.Nullable;

/** The state of a long-running operation of the admin API, at one moment. */
public final class Operation {
  private String name = "";
  private boolean done;
  private @Nullable SpannerException error;
  private byte[] metadata = {};

  private Operation() {}

  /** Reads a {@code google.longrunning.Operation}. */
  public static Operation parse(byte[] message) {
    Operation operation = new Operation();
    WireReader in = new WireReader(message);
    while (in.next()) {
      switch (in.field()) {
        case com.google.longrunning.Operation.NAME_FIELD_NUMBER -> operation.name = in.string();
        case com.google.longrunning.Operation.DONE_FIELD_NUMBER -> operation.done = in.bool();
        case com.google.longrunning.Operation.METADATA_FIELD_NUMBER ->
            operation.metadata = unpack(in.message());
        case com.google.longrunning.Operation.ERROR_FIELD_NUMBER -> {
          if (Failures.statusCode(message, in.start(), in.end()) != 0) {
            operation.error = Failures.fromStatus(message, in.start(), in.end());
          }
        }
        default -> {}
      }
    }
    return operation;
  }

  public String name() {
    return name;
  }

  public boolean isDone() {
    return done || error != null;
  }

  /** Returns why the operation failed, or null if it has not. */
  public @Nullable SpannerException error() {
    return error;
  }

  /** Returns a reader of the metadata, whose type depends on the operation. */
  public WireReader metadata() {
    return new WireReader(metadata);
  }

  private static byte[] unpack(WireReader any) {
    while (any.next()) {
      if (any.field() == Any.VALUE_FIELD_NUMBER) {
        return any.bytes();
      }
    }
    return new byte[0];
  }
}
