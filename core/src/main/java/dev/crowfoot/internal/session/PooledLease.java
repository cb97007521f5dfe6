package dev.crowfoot.internal.session;

import dev.crowfoot.internal.rpc.Route;

/** The sole use of a regular session, which goes back to its pool with the last hold. */
final class PooledLease implements Lease {
  private final SessionPool pool;
  private final RoutedSession session;
  private final Purpose purpose;
  private final long since;
  private int holds = 1;

  PooledLease(SessionPool pool, RoutedSession session, Purpose purpose, long since) {
    this.pool = pool;
    this.session = session;
    this.purpose = purpose;
    this.since = since;
  }

  RoutedSession routed() {
    return session;
  }

  Purpose purpose() {
    return purpose;
  }

  /** Returns when the lease began, on the scheduler's clock. */
  long since() {
    return since;
  }

  @Override
  public String session() {
    return session.name();
  }

  @Override
  public byte[] sessionUtf8() {
    return session.utf8();
  }

  @Override
  public boolean multiplexed() {
    return false;
  }

  @Override
  public Route route(boolean toLeader) {
    return session.route(toLeader);
  }

  @Override
  public void retain() {
    holds++;
  }

  @Override
  public void release() {
    if (--holds == 0) {
      pool.giveBack(this);
    }
  }

  @Override
  public void lost() {
    pool.onLost(session);
  }
}
