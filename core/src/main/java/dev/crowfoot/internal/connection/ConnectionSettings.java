package dev.crowfoot.internal.connection;

import dev.crowfoot.Option;
import dev.crowfoot.Setting;
import dev.crowfoot.Settings;
import dev.crowfoot.Staleness;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.settings.SettingInfo;
import dev.crowfoot.internal.settings.SettingValues;
import dev.crowfoot.internal.settings.When;
import java.util.ArrayList;
import java.util.List;

/** A connection's settings in their three layers: start-up, session and the transaction's own. */
final class ConnectionSettings {
  /** How far the connection has gone into a transaction. */
  enum Phase {
    OUTSIDE,
    PENDING,
    STARTED
  }

  private final SettingValues startup;
  private SettingValues session;
  private SettingValues sessionAtBegin;
  private volatile SettingValues current;

  ConnectionSettings(SettingValues startup, SettingValues session) {
    this.startup = startup;
    this.session = session;
    this.sessionAtBegin = session;
    this.current = session;
  }

  ConnectionSettings copy() {
    return new ConnectionSettings(startup, session);
  }

  /** Returns the values in force. Any thread may ask. */
  SettingValues current() {
    return current;
  }

  <T> T get(Setting<T> setting) {
    return current.get(setting);
  }

  <T> Option<T> atStartup(Setting<T> setting) {
    return setting.to(startup.get(setting));
  }

  /** Returns the changes that bring back every start-up value. */
  List<Option<?>> changesToStartup() {
    List<Option<?>> changes = new ArrayList<>();
    for (Setting<?> setting : Settings.all()) {
      Object first = startup.get(setting);
      if (!first.equals(current.get(setting)) || !first.equals(session.get(setting))) {
        changes.add(atStartup(setting));
      }
    }
    return changes;
  }

  /** Throws unless every one of the changes is allowed now. */
  void check(List<Option<?>> changes, boolean local, Phase phase, boolean inBatch) {
    for (Option<?> change : changes) {
      if (!change.value().equals(current.get(change.setting()))) {
        check(change, local, phase, inBatch);
      }
    }
  }

  void apply(List<Option<?>> changes, boolean local) {
    for (Option<?> change : changes) {
      set(change, local);
    }
    if (!get(Settings.AUTOCOMMIT) && get(Settings.READ_ONLY_STALENESS).isSingleUseOnly()) {
      set(Settings.READ_ONLY_STALENESS.to(Staleness.STRONG), local);
    }
  }

  /** Returns the values in force with one operation's own on top. */
  SettingValues with(List<Option<?>> options, boolean inTransaction) {
    SettingValues values = current;
    if (options.isEmpty()) {
      return values;
    }
    for (Option<?> option : options) {
      Setting<?> setting = option.setting();
      if (option.value().equals(values.get(setting))) {
        continue;
      }
      When when = SettingInfo.when(setting);
      if (when == When.STARTUP || setting.equals(Settings.AUTOCOMMIT) || liftsReadOnly(option)) {
        throw refused(setting, "for one statement");
      }
      if (inTransaction
          && (when == When.OUTSIDE_TRANSACTION || when == When.BEFORE_FIRST_STATEMENT)) {
        throw refused(
            setting, "for one statement of a transaction. Set it when the transaction begins");
      }
    }
    return values.with(options);
  }

  void onTransactionOpened() {
    sessionAtBegin = session;
  }

  void onTransactionEnded(boolean committed) {
    if (!committed
        && get(Settings.CONNECTION_STATE_TYPE) == Settings.ConnectionStateType.TRANSACTIONAL) {
      session = sessionAtBegin;
    }
    current = session;
    spendStatementTag();
    spendTransactionSettings();
  }

  void spendStatementTag() {
    restore(Settings.STATEMENT_TAG);
  }

  void spendTransactionSettings() {
    restore(Settings.TRANSACTION_TAG);
    restore(Settings.EXCLUDE_TXN_FROM_CHANGE_STREAMS);
  }

  void spendDescriptors() {
    restore(Settings.PROTO_DESCRIPTORS);
    restore(Settings.PROTO_DESCRIPTORS_FILE_PATH);
  }

  void reset() {
    session = startup;
    current = startup;
  }

  private void check(Option<?> change, boolean local, Phase phase, boolean inBatch) {
    Setting<?> setting = change.setting();
    // The one setting of the session that a transaction may choose for itself.
    When when =
        local && setting.equals(Settings.READ_ONLY)
            ? When.BEFORE_FIRST_STATEMENT
            : SettingInfo.when(setting);
    if (when == When.STARTUP) {
      throw refused(setting, "after start-up. Give it in the URL");
    }
    if (inBatch && when != When.ANY_TIME) {
      throw refused(setting, "while a batch is open");
    }
    if (when == When.OUTSIDE_TRANSACTION && (local || phase != Phase.OUTSIDE)) {
      throw refused(setting, "inside a transaction");
    }
    if (when == When.BEFORE_FIRST_STATEMENT && phase == Phase.STARTED) {
      throw refused(setting, "after the transaction's first statement");
    }
    if (local && liftsReadOnly(change)) {
      throw Errors.precondition(
          "The connection is read-only, so its transactions cannot be read/write.");
    }
    if (change.value() instanceof Staleness staleness
        && staleness.isSingleUseOnly()
        && (local || phase != Phase.OUTSIDE || !get(Settings.AUTOCOMMIT))) {
      throw Errors.precondition(staleness.mode() + " works only in autocommit.");
    }
  }

  private boolean liftsReadOnly(Option<?> option) {
    return option.setting().equals(Settings.READ_ONLY)
        && option.value().equals(false)
        && session.get(Settings.READ_ONLY);
  }

  private <T> void restore(Setting<T> setting) {
    T first = startup.get(setting);
    if (!first.equals(current.get(setting)) || !first.equals(session.get(setting))) {
      set(setting.to(first), false);
    }
  }

  private void set(Option<?> change, boolean local) {
    if (!local) {
      session = session.with(change);
    }
    current = current.with(change);
  }

  private static RuntimeException refused(Setting<?> setting, String when) {
    return Errors.precondition(setting.name() + " cannot be changed " + when + ".");
  }
}
