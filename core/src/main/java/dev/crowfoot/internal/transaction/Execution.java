package dev.crowfoot.internal.transaction;

import dev.crowfoot.RetryEvent;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.settings.SettingValues;

/** The operation that a unit of work is serving. */
public interface Execution {
  /** Returns its deadline and its stop. */
  Scope scope();

  /** Returns the connection's settings with the operation's own on top. */
  SettingValues settings();

  /**
   * Passes the point after which a cancel can no longer promise that nothing was written.
   *
   * @throws dev.crowfoot.SpannerException if the operation was cancelled first
   */
  void enterCommit();

  /** Comes back from a commit that certainly wrote nothing. */
  void leaveCommit();

  /** Tells the connection's listeners. */
  void onRetry(RetryEvent event);
}
