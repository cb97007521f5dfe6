package dev.crowfoot.internal.transaction;

import dev.crowfoot.internal.rpc.Method;
import dev.crowfoot.internal.settings.SettingValues;
import org.jspecify.annotations.Nullable;

/** A request whose result is streamed. It is immutable, so it can be resumed and replayed. */
public abstract class RowRequest {
  final SettingValues settings;

  RowRequest(SettingValues settings) {
    this.settings = settings;
  }

  /** Returns the settings that it runs under. */
  public SettingValues settings() {
    return settings;
  }

  abstract Method method();

  abstract byte[] encode(Envelope envelope, byte @Nullable [] resumeToken);

  /** Returns about how many bytes it adds to a request. */
  abstract int size();

  /** Returns what an error calls this request. It holds no values. */
  abstract String text();

  /** Returns whether it needs a read/write transaction. */
  boolean isDml() {
    return false;
  }

  /** Returns whether it is only planned, and so reads and changes nothing. */
  boolean isPlan() {
    return false;
  }

  /** Returns whether Spanner refuses it inside a read/write transaction. */
  boolean readsSystemSchema() {
    return false;
  }
}
