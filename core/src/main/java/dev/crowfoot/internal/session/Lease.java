package dev.crowfoot.internal.session;

import dev.crowfoot.internal.rpc.Route;

/** The use of a session, on one channel. It starts with one hold, and one context uses it. */
public interface Lease {
  /** Returns the session's name. */
  String session();

  /** Returns the session's name as it is sent. The array is shared and must not be changed. */
  byte[] sessionUtf8();

  /** Returns whether the session serves many transactions at once. */
  boolean multiplexed();

  /** Returns the route for calls on the session. */
  Route route(boolean toLeader);

  /** Adds a hold. */
  void retain();

  /** Drops a hold. With the last one the session is free for others. */
  void release();

  /** Reports that the server no longer knows the session, which is never handed out again. */
  void lost();
}
