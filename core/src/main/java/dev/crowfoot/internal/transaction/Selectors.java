package dev.crowfoot.internal.transaction;

import com.google.spanner.v1.TransactionOptions;
import com.google.spanner.v1.TransactionOptions.ReadOnly;
import com.google.spanner.v1.TransactionOptions.ReadWrite;
import com.google.spanner.v1.TransactionSelector;
import dev.crowfoot.IsolationLevel;
import dev.crowfoot.ReadLockMode;
import dev.crowfoot.Settings;
import dev.crowfoot.Staleness;
import dev.crowfoot.internal.settings.SettingValues;
import dev.crowfoot.internal.wire.WireWriter;
import org.jspecify.annotations.Nullable;

/** Encodes the options of each kind of transaction, and the selectors that carry them. */
final class Selectors {
  private static final int SMALL = 48;
  private static final byte[] STRONG_SINGLE_USE =
      wrap(TransactionSelector.SINGLE_USE_FIELD_NUMBER, readOnly(Staleness.STRONG));

  private Selectors() {}

  static byte[] byId(byte[] id) {
    return wrap(TransactionSelector.ID_FIELD_NUMBER, id);
  }

  static byte[] begin(byte[] options) {
    return wrap(TransactionSelector.BEGIN_FIELD_NUMBER, options);
  }

  static byte[] singleUse(Staleness staleness) {
    return staleness.mode() == Staleness.Mode.STRONG
        ? STRONG_SINGLE_USE
        : wrap(TransactionSelector.SINGLE_USE_FIELD_NUMBER, readOnly(staleness));
  }

  static byte[] readOnly(Staleness staleness) {
    WireWriter out = new WireWriter(SMALL);
    int mark = out.begin(TransactionOptions.READ_ONLY_FIELD_NUMBER);
    switch (staleness.mode()) {
      case STRONG -> out.bool(ReadOnly.STRONG_FIELD_NUMBER, true);
      case EXACT_STALENESS ->
          out.duration(ReadOnly.EXACT_STALENESS_FIELD_NUMBER, staleness.duration());
      case MAX_STALENESS -> out.duration(ReadOnly.MAX_STALENESS_FIELD_NUMBER, staleness.duration());
      case READ_TIMESTAMP ->
          out.timestamp(ReadOnly.READ_TIMESTAMP_FIELD_NUMBER, staleness.timestamp());
      case MIN_READ_TIMESTAMP ->
          out.timestamp(ReadOnly.MIN_READ_TIMESTAMP_FIELD_NUMBER, staleness.timestamp());
    }
    out.bool(ReadOnly.RETURN_READ_TIMESTAMP_FIELD_NUMBER, true).end(mark);
    return out.toByteArray();
  }

  static byte[] readWrite(SettingValues settings, byte @Nullable [] abortedId) {
    WireWriter out = new WireWriter(SMALL);
    int mark = out.begin(TransactionOptions.READ_WRITE_FIELD_NUMBER);
    ReadLockMode locks = settings.get(Settings.READ_LOCK_MODE);
    if (locks != ReadLockMode.UNSPECIFIED) {
      out.varint(
          ReadWrite.READ_LOCK_MODE_FIELD_NUMBER,
          locks == ReadLockMode.OPTIMISTIC
              ? ReadWrite.ReadLockMode.OPTIMISTIC_VALUE
              : ReadWrite.ReadLockMode.PESSIMISTIC_VALUE);
    }
    if (abortedId != null) {
      out.bytes(ReadWrite.MULTIPLEXED_SESSION_PREVIOUS_TRANSACTION_ID_FIELD_NUMBER, abortedId);
    }
    out.end(mark);
    IsolationLevel isolation = settings.get(Settings.ISOLATION_LEVEL);
    if (isolation != IsolationLevel.UNSPECIFIED) {
      out.varint(
          TransactionOptions.ISOLATION_LEVEL_FIELD_NUMBER,
          isolation == IsolationLevel.SERIALIZABLE
              ? TransactionOptions.IsolationLevel.SERIALIZABLE_VALUE
              : TransactionOptions.IsolationLevel.REPEATABLE_READ_VALUE);
    }
    return withExclusion(out, settings);
  }

  static byte[] partitionedDml(SettingValues settings) {
    WireWriter out = new WireWriter(SMALL);
    out.end(out.begin(TransactionOptions.PARTITIONED_DML_FIELD_NUMBER));
    return withExclusion(out, settings);
  }

  private static byte[] withExclusion(WireWriter options, SettingValues settings) {
    if (settings.get(Settings.EXCLUDE_TXN_FROM_CHANGE_STREAMS)) {
      options.bool(TransactionOptions.EXCLUDE_TXN_FROM_CHANGE_STREAMS_FIELD_NUMBER, true);
    }
    return options.toByteArray();
  }

  private static byte[] wrap(int field, byte[] content) {
    return new WireWriter(content.length + 16).bytes(field, content).toByteArray();
  }
}
