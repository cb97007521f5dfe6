package dev.crowfoot.internal.session;

/** The sole use of a regular session, which goes back to its pool with the last hold. */
final class PooledLease extends Lease {
  private final SessionPool pool;

  private final Purpose purpose;
  private final long since;
  private int holds = 1;

  PooledLease(SessionPool pool, RoutedSession session, Purpose purpose, long since) {
    super(session);
    this.pool = pool;
    this.purpose = purpose;
    this.since = since;
  }

  Purpose purpose() {
    return purpose;
  }

  /** Returns when the lease began, on the scheduler's clock. */
  long since() {
    return since;
  }

  @Override
  public boolean multiplexed() {
    return false;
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
    pool.onLost(routed);
  }
}
