package dev.crowfoot.internal.transaction;

import dev.crowfoot.internal.concurrent.Cancellable;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One timer whose task runs in the connection's context, and never after it was cancelled. */
final class Alarm {
  private final Host host;
  private @Nullable Cancellable pending;
  private long generation;

  Alarm(Host host) {
    this.host = host;
  }

  /** Replaces whatever was set. */
  void set(Duration delay, Runnable task) {
    cancel();
    long mine = generation;
    pending =
        host.backend()
            .scheduler
            .schedule(
                delay,
                () ->
                    host.context()
                        .execute(
                            () -> {
                              if (generation == mine) {
                                task.run();
                              }
                            }));
  }

  void cancel() {
    generation++;
    if (pending != null) {
      pending.cancel();
      pending = null;
    }
  }
}
