package dev.crowfoot.internal.session;

import dev.crowfoot.internal.rpc.Route;

/** The use of a session, on one channel. It starts with one hold, and one context uses it. */
public abstract class Lease {
  final RoutedSession routed;

  Lease(RoutedSession routed) {
    this.routed = routed;
  }

  /** Returns the session's name. */
  public final String session() {
    return routed.name();
  }

  /** Returns the session's name as it is sent. The array is shared and must not be changed. */
  public final byte[] sessionUtf8() {
    return routed.utf8();
  }

  /** Returns whether the session serves many transactions at once. */
  public abstract boolean multiplexed();

  /** Returns the route for calls on the session. */
  public final Route route(boolean toLeader) {
    return routed.route(toLeader);
  }

  /** Adds a hold. */
  public abstract void retain();

  /** Drops a hold. With the last one the session is free for others. */
  public abstract void release();

  /** Reports that the server no longer knows the session, which is never handed out again. */
  public abstract void lost();
}
