package dev.crowfoot.cli.internal.script;

import dev.crowfoot.cli.internal.output.Messages;
import dev.crowfoot.internal.observe.CallRecord;
import dev.crowfoot.internal.observe.Observer;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Shows what the driver is doing: each call while tracing is on, and the progress of long DDL. */
final class Monitor implements Observer {
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Messages messages;
  private final ReentrantLock lock = new ReentrantLock();
  private volatile boolean tracing;
  private @Nullable String progress;
  private long progressSince;
  private String logged = "";

  Monitor(Messages messages) {
    this.messages = messages;
  }

  boolean isTracing() {
    return tracing;
  }

  void tracing(boolean on) {
    tracing = on;
  }

  @Override
  public void onCall(CallRecord call) {
    if (tracing) {
      messages.print("trace: " + call);
    }
  }

  @Override
  public void onDdlProgress(int done, int total, int percent) {
    lock.lock();
    try {
      if (progress == null) {
        progressSince = System.nanoTime();
      }
      int running = Math.min(done + 1, total);
      progress =
          "Changing the schema: statement " + running + " of " + total + ", " + percent + "%";
    } finally {
      lock.unlock();
    }
  }

  /** A terminal shows the time go by. A log gets a line only when there is news. */
  void tick(long nanoTime) {
    lock.lock();
    try {
      long elapsed = nanoTime - progressSince;
      if (progress != null
          && elapsed >= QUIET_NANOS
          && (messages.redrawsStatus() || !progress.equals(logged))) {
        logged = progress;
        messages.status(progress + " (" + TimeUnit.NANOSECONDS.toSeconds(elapsed) + " s)");
      }
    } finally {
      lock.unlock();
    }
  }

  /** Stops showing progress, and returns whether a schema change had been seen running. */
  boolean endProgress() {
    lock.lock();
    try {
      if (progress == null) {
        return false;
      }
      progress = null;
      logged = "";
      messages.clearStatus();
      return true;
    } finally {
      lock.unlock();
    }
  }
}
