package dev.crowfoot.server.internal.net;

import dev.crowfoot.server.internal.protocol.ProtocolException;
import java.util.concurrent.atomic.AtomicLong;

/** One socket's share of the memory for requests, so that no client can exhaust the heap. */
final class MemoryAccount {
  /** What a socket may hold whatever the others do. Small requests touch nothing shared. */
  private static final long ALLOWANCE = 16 << 10;

  private final AtomicLong sharedFree;
  private long held;

  MemoryAccount(AtomicLong sharedFree) {
    this.sharedFree = sharedFree;
  }

  void take(long bytes) {
    long needed = borrowed(held + bytes) - borrowed(held);
    if (needed > 0
        && sharedFree.getAndUpdate(free -> free < needed ? free : free - needed) < needed) {
      throw ProtocolException.limit(
          "The server has too little memory for this request. Send less at once, or give the"
              + " server a larger heap");
    }
    held += bytes;
  }

  void release(long bytes) {
    // A request may end after its socket has given everything back.
    long left = Math.max(0, held - bytes);
    long returned = borrowed(held) - borrowed(left);
    if (returned > 0) {
      sharedFree.addAndGet(returned);
    }
    held = left;
  }

  void releaseAll() {
    release(held);
  }

  private static long borrowed(long held) {
    return Math.max(0, held - ALLOWANCE);
  }
}
