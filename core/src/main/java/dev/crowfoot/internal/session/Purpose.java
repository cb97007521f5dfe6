package dev.crowfoot.internal.session;

/** What a session is leased for. A server may allow multiplexed sessions for only some. */
public enum Purpose {
  READ_ONLY,
  READ_WRITE,
  PARTITIONED
}
