package dev.crowfoot.internal.transaction;

import dev.crowfoot.internal.concurrent.SerialContext;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** The connection that a transaction lives in. */
public interface Host {
  /** Returns the database's shared parts. */
  Backend backend();

  /** Returns the context that all of the connection's work runs in. */
  SerialContext context();

  /** Says that the transaction's state has changed outside any operation. */
  void publishState();

  /** Queues work that no caller asked for. It is dropped if the connection is closing. */
  void enqueue(Function<Execution, CompletableFuture<Void>> work);
}
