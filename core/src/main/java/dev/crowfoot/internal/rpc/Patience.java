package dev.crowfoot.internal.rpc;

import dev.crowfoot.internal.concurrent.Scheduler;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** How long one database bears with a server that fails or cannot be reached. */
final class Patience {
  /** How long a call is retried after its first failure. */
  static final long OUTAGE_NANOS = TimeUnit.SECONDS.toNanos(30);

  /** A server that has never answered is more likely a wrong address than an outage. */
  private static final long FIRST_CONNECT_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final long configuredNanos;
  private volatile boolean connected;

  Patience(Duration connectTimeout) {
    configuredNanos = Scheduler.nanos(connectTimeout);
  }

  void connected() {
    connected = true;
  }

  /** Returns how long a call may go without a connection. */
  long connectNanos() {
    if (configuredNanos > 0) {
      return configuredNanos;
    }
    return connected ? OUTAGE_NANOS : FIRST_CONNECT_NANOS;
  }
}
