package dev.crowfoot.internal.transaction;

import dev.crowfoot.internal.concurrent.Scheduler;
import dev.crowfoot.internal.rpc.Rpc;
import dev.crowfoot.internal.session.Sessions;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** What all the transactions of one database share. */
public final class Backend {
  final Rpc rpc;
  final Sessions sessions;
  final Scheduler scheduler;
  private final Set<CompletableFuture<?>> rollbacks = ConcurrentHashMap.newKeySet();

  /** Bundles a database's parts. */
  public Backend(Rpc rpc, Sessions sessions, Scheduler scheduler) {
    this.rpc = rpc;
    this.sessions = sessions;
    this.scheduler = scheduler;
  }

  /** Completes when the rollbacks now in flight have ended, so that closing cannot cut one off. */
  public CompletableFuture<Void> rollbacksEnded() {
    return CompletableFuture.allOf(rollbacks.toArray(new CompletableFuture<?>[0]));
  }

  @SuppressWarnings("CollectionUndefinedEquality") // Identity is what is meant.
  void track(CompletableFuture<?> rollback) {
    rollbacks.add(rollback);
    rollback.whenComplete((ignored, error) -> rollbacks.remove(rollback));
  }
}
