package dev.crowfoot.internal.rpc;

import io.grpc.ConnectivityState;
import io.grpc.ManagedChannel;
import io.grpc.netty.shaded.io.netty.channel.EventLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * One channel, its network thread and the count of its calls. A channel that cannot connect is
 * replaced, since gRPC would wait for a silent server for ever, and for a restarted one for up to
 * two minutes.
 */
final class Link {
  /** How long calls fail at once on a channel that could not connect. It paces reconnects. */
  private static final long FAILED_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final int id;
  private final Patience patience;
  private final AtomicInteger calls = new AtomicInteger();
  private volatile @Nullable EventLoop loop;
  private volatile boolean closed;

  // Used on the loop only.
  private final List<ManagedChannel> draining = new ArrayList<>();
  private @Nullable ManagedChannel channel;
  private @Nullable Future<?> timer;

  Link(int id, Patience patience) {
    this.id = id;
    this.patience = patience;
  }

  /** Returns the channel's number in request ids, from 1. */
  int id() {
    return id;
  }

  int calls() {
    return calls.get();
  }

  /** Counts a call, unless there are {@code limit} already. */
  boolean enter(int limit) {
    for (int seen = calls.get(); seen < limit; seen = calls.get()) {
      if (calls.compareAndSet(seen, seen + 1)) {
        return true;
      }
    }
    return false;
  }

  void leave() {
    calls.decrementAndGet();
  }

  /** Gives the link its thread, if it has none. */
  void attach(Dialer dialer) {
    if (loop == null) {
      synchronized (this) {
        if (loop == null) {
          loop = dialer.nextLoop();
        }
      }
    }
  }

  /** Returns whether the link's thread is {@code wanted}, which it takes if it has none. */
  boolean adopt(EventLoop wanted) {
    if (loop == null) {
      synchronized (this) {
        if (loop == null) {
          loop = wanted;
        }
      }
    }
    return wanted.equals(loop);
  }

  /** Queues {@code task} on the network thread. Returns false if that has ended. */
  boolean execute(Runnable task) {
    EventLoop thread = loop;
    if (thread == null) {
      return false;
    }
    try {
      thread.execute(task);
      return true;
    } catch (RejectedExecutionException e) {
      return false;
    }
  }

  /** Returns the channel for a new call, or null once closed. Called on the network thread. */
  @Nullable ManagedChannel channel(Dialer dialer) {
    if (channel == null && !closed) {
      channel = dialer.dial(Objects.requireNonNull(loop));
      watch(channel);
    }
    return channel;
  }

  void close() {
    closed = true;
    if (loop == null) {
      return;
    }
    execute(
        () -> {
          retire();
          draining.forEach(ManagedChannel::shutdownNow);
          draining.clear();
        });
  }

  private void watch(ManagedChannel watched) {
    if (watched != channel) {
      return;
    }
    cancelTimer();
    ConnectivityState state = watched.getState(false);
    if (state == ConnectivityState.READY) {
      patience.connected();
    } else if (state == ConnectivityState.TRANSIENT_FAILURE) {
      setTimer(FAILED_NANOS, this::retire);
    } else if (state == ConnectivityState.CONNECTING) {
      setTimer(
          patience.connectNanos(),
          () -> {
            retire();
            watched.shutdownNow();
          });
    }
    watched.notifyWhenStateChanged(state, () -> execute(() -> watch(watched)));
  }

  /** Takes the channel out of use. Calls on its earlier connections run to their end. */
  private void retire() {
    cancelTimer();
    draining.removeIf(ManagedChannel::isTerminated);
    ManagedChannel retired = channel;
    channel = null;
    if (retired != null) {
      draining.add(retired.shutdown());
    }
  }

  private void setTimer(long nanos, Runnable task) {
    timer = Objects.requireNonNull(loop).schedule(task, nanos, TimeUnit.NANOSECONDS);
  }

  private void cancelTimer() {
    if (timer != null) {
      timer.cancel(false);
      timer = null;
    }
  }
}
