package dev.crowfoot.internal.session;

import dev.crowfoot.internal.rpc.Rpc;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** A session that everyone shares. It has one lease for each channel, so leasing costs nothing. */
final class MultiplexedSession {
  private final Rpc rpc;
  private final String name;
  private final Map<Integer, CompletableFuture<Lease>> leases = new ConcurrentHashMap<>();
  private volatile boolean lost;

  MultiplexedSession(Rpc rpc, String name) {
    this.rpc = rpc;
    this.name = name;
  }

  boolean isLost() {
    return lost;
  }

  CompletableFuture<Lease> lease() {
    int channel = rpc.chooseChannel();
    CompletableFuture<Lease> lease = leases.get(channel);
    if (lease == null) {
      lease = CompletableFuture.completedFuture(new Shared(new RoutedSession(rpc, name, channel)));
      leases.put(channel, lease);
    }
    return lease;
  }

  private final class Shared extends Lease {

    Shared(RoutedSession session) {
      super(session);
    }

    @Override
    public boolean multiplexed() {
      return true;
    }

    @Override
    public void retain() {}

    @Override
    public void release() {}

    @Override
    public void lost() {
      lost = true;
    }
  }
}
