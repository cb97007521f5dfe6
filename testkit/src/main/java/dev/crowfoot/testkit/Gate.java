package dev.crowfoot.testkit;

import java.util.concurrent.CompletableFuture;

/** Holds calls until the test releases them. A held call uses no thread. Thread-safe. */
public final class Gate {
  static final int BEFORE_WORK = -1;

  private final int position;
  private final CallLog held = new CallLog();
  private final CompletableFuture<Void> released = new CompletableFuture<>();

  Gate(int position) {
    this.position = position;
  }

  /** Waits until a call has reached the gate, and returns it. */
  public Call await() {
    return await(1);
  }

  /** Waits until so many calls have reached the gate, and returns the last of them. */
  public Call await(int count) {
    return held.await(CallLog.ANY, count);
  }

  /** Lets the held calls go on, and any that come later. */
  public void release() {
    released.complete(null);
  }

  @Override
  public String toString() {
    return "a gate";
  }

  int position() {
    return position;
  }

  void hold(Call call, Runnable proceed) {
    held.add(call);
    released.thenRun(proceed);
  }
}
