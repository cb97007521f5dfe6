package dev.crowfoot.internal.transaction;

import com.google.spanner.v1.RequestOptions;
import dev.crowfoot.Priority;
import dev.crowfoot.Settings;
import dev.crowfoot.internal.settings.DirectedReads;
import dev.crowfoot.internal.settings.SettingValues;
import dev.crowfoot.internal.wire.WireWriter;

/**
 * What a transaction adds to a statement's request.
 *
 * @param session the session's name
 * @param selector an encoded TransactionSelector
 * @param tag the transaction's tag, or empty
 * @param seqno the statement's number in its transaction; 0 in a read-only one
 * @param last whether only a commit or a rollback will follow
 */
@SuppressWarnings("ArrayRecordComponent") // Encoded once and never compared or changed.
record Envelope(byte[] session, byte[] selector, String tag, long seqno, boolean last) {
  // Every request about a statement has these two under the same numbers.
  private static final int SESSION = 1;
  private static final int TRANSACTION = 2;
  private static final int ROOM_FOR_OPTIONS = 48;

  static Envelope readOnly(byte[] session, byte[] selector) {
    return new Envelope(session, selector, "", 0, false);
  }

  /** Starts a request whose own fields take about {@code size} bytes. */
  WireWriter open(int size) {
    return new WireWriter(session.length + selector.length + size + ROOM_FOR_OPTIONS)
        .bytes(SESSION, session)
        .bytes(TRANSACTION, selector);
  }

  void writeOptions(WireWriter out, int field, SettingValues settings) {
    writeOptions(
        out, field, settings.get(Settings.RPC_PRIORITY), settings.get(Settings.STATEMENT_TAG), tag);
  }

  /** Spanner refuses directed reads outside read-only work, so a default is left out there. */
  void writeDirectedRead(WireWriter out, int field, SettingValues settings) {
    String replicas = settings.get(Settings.DIRECTED_READ);
    if (seqno == 0 && !replicas.isEmpty()) {
      out.bytes(field, DirectedReads.encode(replicas));
    }
  }

  /** Writes a RequestOptions, unless it would be empty. */
  static void writeOptions(
      WireWriter out, int field, Priority priority, String requestTag, String transactionTag) {
    if (priority == Priority.UNSPECIFIED && requestTag.isEmpty() && transactionTag.isEmpty()) {
      return;
    }
    int mark = out.begin(field);
    if (priority != Priority.UNSPECIFIED) {
      out.varint(RequestOptions.PRIORITY_FIELD_NUMBER, number(priority));
    }
    if (!requestTag.isEmpty()) {
      out.string(RequestOptions.REQUEST_TAG_FIELD_NUMBER, requestTag);
    }
    if (!transactionTag.isEmpty()) {
      out.string(RequestOptions.TRANSACTION_TAG_FIELD_NUMBER, transactionTag);
    }
    out.end(mark);
  }

  private static int number(Priority priority) {
    return switch (priority) {
      case UNSPECIFIED -> RequestOptions.Priority.PRIORITY_UNSPECIFIED_VALUE;
      case LOW -> RequestOptions.Priority.PRIORITY_LOW_VALUE;
      case MEDIUM -> RequestOptions.Priority.PRIORITY_MEDIUM_VALUE;
      case HIGH -> RequestOptions.Priority.PRIORITY_HIGH_VALUE;
    };
  }
}
