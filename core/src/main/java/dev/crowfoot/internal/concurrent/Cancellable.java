package dev.crowfoot.internal.concurrent;

/** A timer or a listener that can be withdrawn. */
public interface Cancellable {
  /** Withdraws it. A second call does nothing. */
  void cancel();
}
