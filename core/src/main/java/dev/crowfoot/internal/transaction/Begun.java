package dev.crowfoot.internal.transaction;

import com.google.spanner.v1.BeginTransactionRequest;
import dev.crowfoot.Priority;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.session.Lease;
import dev.crowfoot.internal.wire.WireReader;
import dev.crowfoot.internal.wire.WireWriter;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The server's word that a transaction has begun: a decoded {@code Transaction} message. */
@SuppressWarnings("ArrayRecordComponent") // Read once and never compared or changed.
record Begun(byte[] id, @Nullable Instant readTimestamp, byte @Nullable [] precommitToken) {
  /** Encodes a BeginTransactionRequest. */
  static byte[] request(Lease lease, byte[] options, String tag, byte @Nullable [] mutationKey) {
    WireWriter out =
        new WireWriter()
            .bytes(BeginTransactionRequest.SESSION_FIELD_NUMBER, lease.sessionUtf8())
            .bytes(BeginTransactionRequest.OPTIONS_FIELD_NUMBER, options);
    Envelope.writeOptions(
        out, BeginTransactionRequest.REQUEST_OPTIONS_FIELD_NUMBER, Priority.UNSPECIFIED, "", tag);
    if (mutationKey != null) {
      out.bytes(BeginTransactionRequest.MUTATION_KEY_FIELD_NUMBER, mutationKey);
    }
    return out.toByteArray();
  }

  static Begun read(WireReader in) {
    byte[] id = null;
    Instant readTimestamp = null;
    byte[] token = null;
    while (in.next()) {
      switch (in.field()) {
        case com.google.spanner.v1.Transaction.ID_FIELD_NUMBER -> id = in.bytes();
        case com.google.spanner.v1.Transaction.READ_TIMESTAMP_FIELD_NUMBER ->
            readTimestamp = in.timestamp();
        case com.google.spanner.v1.Transaction.PRECOMMIT_TOKEN_FIELD_NUMBER -> token = in.bytes();
        default -> {}
      }
    }
    return new Begun(required(id), readTimestamp, token);
  }

  /** Going on without an id would begin a second transaction and commit half the work. */
  static byte[] required(byte @Nullable [] id) {
    if (id == null || id.length == 0) {
      throw missingId();
    }
    return id;
  }

  static SpannerException missingId() {
    return Errors.malformed("Spanner was asked to begin a transaction and gave no transaction id.");
  }
}
