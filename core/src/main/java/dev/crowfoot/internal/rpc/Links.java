package dev.crowfoot.internal.rpc;

import io.grpc.netty.shaded.io.netty.channel.EventLoop;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The channels of one database, and the choice among them. A call takes its route's channel while
 * that has room, then any with room, then a new one.
 *
 * <p>When no more may be added, results queue for a place. Calls with a single reply go to a spare
 * channel, which open results cannot fill. Commits and rollbacks have a spare of their own, because
 * the other calls may be waiting for the locks that they would free.
 */
final class Links {
  private static final int CALLS_PER_CHANNEL = 100;
  private static final int MAX_CHANNELS = 256;

  private final Patience patience;
  private final boolean fixed;
  private final int limit;
  private final Link spare;
  private final Link spareForEndings;
  private final AtomicInteger turn = new AtomicInteger();
  private volatile Link[] links;
  private boolean closed;

  /** Keeps {@code count} channels, or as many as are needed if that is 0. */
  Links(int count, Patience patience) {
    this.patience = patience;
    this.fixed = count > 0;
    this.limit = fixed ? Math.min(count, MAX_CHANNELS) : MAX_CHANNELS;
    this.spare = new Link(limit + 1, patience);
    this.spareForEndings = new Link(limit + 2, patience);
    Link[] initial = new Link[fixed ? limit : 1];
    for (int i = 0; i < initial.length; i++) {
      initial[i] = new Link(i + 1, patience);
    }
    this.links = initial;
  }

  Link get(int index) {
    return links[index];
  }

  /**
   * Returns the index of the channel that new work should make its home.
   *
   * @param here the network thread that the caller is on, whose own channel spares two hand-offs
   */
  int choose(@Nullable EventLoop here) {
    int local = fixed || here == null ? -1 : firstOn(here);
    Link[] all = links;
    if (local >= 0 && all[local].calls() < CALLS_PER_CHANNEL) {
      return local;
    }
    if (!fixed) {
      // The first with room, so that those which a burst added fall idle again.
      for (int i = 0; i < all.length; i++) {
        if (all[i].calls() < CALLS_PER_CHANNEL) {
          return i;
        }
      }
    }
    return Math.floorMod(turn.getAndIncrement(), all.length);
  }

  /** Returns the channel for one call, which is counted there until {@link Link#leave}. */
  Link enter(Link home, Method method) {
    if (home.enter(CALLS_PER_CHANNEL)) {
      return home;
    }
    Link[] all;
    do {
      all = links;
      for (Link link : all) {
        if (link.enter(CALLS_PER_CHANNEL)) {
          return link;
        }
      }
    } while (grow(all));
    Link overflow = method.endsTransaction() ? spareForEndings : spare;
    if (method.isStreaming()) {
      overflow = home;
    }
    overflow.enter(Integer.MAX_VALUE);
    return overflow;
  }

  synchronized void close() {
    closed = true;
    for (Link link : links) {
      link.close();
    }
    spare.close();
    spareForEndings.close();
  }

  /** Returns the first channel on a thread, adding one if need be, or -1 at the limit. */
  private int firstOn(EventLoop loop) {
    Link[] all;
    do {
      all = links;
      for (int i = 0; i < all.length; i++) {
        if (all[i].adopt(loop)) {
          return i;
        }
      }
    } while (grow(all));
    return -1;
  }

  /** Returns whether there are now more channels than {@code seen}. */
  private synchronized boolean grow(Link[] seen) {
    if (links.length == seen.length && seen.length < limit && !closed) {
      Link[] more = Arrays.copyOf(seen, seen.length + 1);
      more[seen.length] = new Link(more.length, patience);
      links = more;
    }
    return links.length > seen.length;
  }
}
