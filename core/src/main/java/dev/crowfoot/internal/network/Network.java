package dev.crowfoot.internal.network;

import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.EventLoop;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The few network threads that all databases share, and the socket server with them. They start as
 * channels need them and end with the last hold.
 */
public final class Network {
  private static final int MAX_THREADS = Math.min(8, Runtime.getRuntime().availableProcessors());
  private static final long EXIT_POLL_NANOS = 200_000;

  private static @Nullable Network shared;

  private final List<EventLoop> loops = new CopyOnWriteArrayList<>();
  private final Thread exitHook = new Thread(this::leaveNativeWaits, "crowfoot-exit");
  private final AtomicInteger turns = new AtomicInteger();
  private int users;

  private Network() {}

  /** Starts Netty, which is slow, ahead of the first hold. */
  public static void prepare() {
    EventLoops.load();
  }

  /** Takes a hold, which {@link #release} gives back. It may block. */
  public static Network acquire() {
    EventLoops.load();
    synchronized (Network.class) {
      Network network = shared;
      if (network == null) {
        network = new Network();
        network.setExitHook(true);
        shared = network;
      }
      network.users++;
      return network;
    }
  }

  /** Returns whether the loops take Netty's epoll channels, or else its NIO ones. */
  public boolean usesEpoll() {
    return EventLoops.EPOLL;
  }

  /** Returns the class of a TCP connection on these loops. */
  public Class<? extends Channel> channelType() {
    return EventLoops.channelType();
  }

  /** Returns the loop for a turn in a rotation, or null once the last hold is gone. */
  public @Nullable EventLoop loop(int turn) {
    synchronized (Network.class) {
      if (users == 0) {
        return null;
      }
      int index = Math.floorMod(turn, MAX_THREADS);
      while (loops.size() <= index) {
        loops.add(EventLoops.create());
      }
      return loops.get(index);
    }
  }

  /** Returns the loops in turn, or null once the last hold is gone. */
  public @Nullable EventLoop nextLoop() {
    return loop(turns.getAndIncrement());
  }

  /** Returns the loop that the caller is on, if any. */
  public @Nullable EventLoop currentLoop() {
    for (EventLoop loop : loops) {
      if (loop.inEventLoop()) {
        return loop;
      }
    }
    return null;
  }

  /** Gives back a hold. */
  public void release() {
    synchronized (Network.class) {
      if (--users > 0) {
        return;
      }
      shared = null;
      setExitHook(false);
      for (EventLoop loop : loops) {
        // From inside, so that what is queued runs first, while the sockets are still open.
        loop.execute(() -> loop.shutdownGracefully(0, 1, TimeUnit.SECONDS));
      }
      loops.clear();
    }
  }

  private void setExitHook(boolean wanted) {
    try {
      if (wanted) {
        Runtime.getRuntime().addShutdownHook(exitHook);
      } else {
        Runtime.getRuntime().removeShutdownHook(exitHook);
      }
    } catch (IllegalStateException | SecurityException e) {
      // The JVM is exiting already, or allows no hook. The hook only saves time.
    }
  }

  /**
   * An exiting JVM waits 300 ms for any thread that is in native code, as an idle loop is. Stopping
   * the loops would break other hooks that still use a database, so from here on they poll.
   */
  private void leaveNativeWaits() {
    synchronized (Network.class) {
      for (EventLoop loop : loops) {
        loop.scheduleWithFixedDelay(
            () -> LockSupport.parkNanos(EXIT_POLL_NANOS), 0, 1, TimeUnit.NANOSECONDS);
      }
    }
  }
}
