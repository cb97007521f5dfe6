package dev.crowfoot.server.internal.net;

import dev.crowfoot.server.internal.protocol.FrameWriter;
import io.grpc.netty.shaded.io.netty.buffer.ByteBuf;
import io.grpc.netty.shaded.io.netty.buffer.Unpooled;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.ChannelFuture;
import io.grpc.netty.shaded.io.netty.util.concurrent.FastThreadLocal;
import java.util.ArrayDeque;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Gathers one socket's replies into few writes. An idle socket holds no buffer. */
final class Outbox {
  private static final int FLUSH_BYTES = 32 << 10;
  private static final int MAX_SPARE_BYTES = 256 << 10;
  private static final int MAX_SPARES = 8;

  /** How long the start of a result waits for its end, so that a small one is one write. */
  private static final long HOLD_MICROS = 1000;

  private static final FastThreadLocal<ArrayDeque<FrameWriter>> SPARES =
      new FastThreadLocal<>() {
        @Override
        protected ArrayDeque<FrameWriter> initialValue() {
          return new ArrayDeque<>();
        }
      };

  private final Channel channel;
  private final Runnable flushTask = this::flush;
  private @Nullable FrameWriter writer;
  private boolean flushQueued;
  private @Nullable Future<?> hold;
  private int finalRepliesGathered;
  private int finalRepliesStuck;

  Outbox(Channel channel) {
    this.channel = channel;
  }

  /** Returns where frames go. One of the other methods must follow them. */
  FrameWriter writer() {
    if (writer == null) {
      FrameWriter spare = SPARES.get().pollLast();
      writer = spare == null ? new FrameWriter() : spare;
    }
    return writer;
  }

  /** A request has ended. Replies that are ready at the same moment share the write. */
  void wroteFinalReply() {
    finalRepliesGathered++;
    flushSoon();
  }

  /** Sends what has been written once the event loop has run the tasks that it has now. */
  void flushSoon() {
    if (!flushIfFull() && !flushQueued) {
      flushQueued = true;
      channel.eventLoop().execute(flushTask);
    }
  }

  /** Sends what has been written after a moment, unless more comes first. */
  void flushLater() {
    if (writer != null && !flushQueued && hold == null) {
      hold = channel.eventLoop().schedule(flushTask, HOLD_MICROS, TimeUnit.MICROSECONDS);
    }
  }

  boolean flushIfFull() {
    boolean full = writer != null && writer.size() >= FLUSH_BYTES;
    if (full) {
      flush();
    }
    return full;
  }

  /** Returns whether the client is reading fast enough to be sent more rows. */
  boolean hasRoom() {
    return channel.isWritable();
  }

  /** Returns how many final replies the operating system has not taken. */
  int unreadReplies() {
    return finalRepliesStuck;
  }

  /** Sends everything now, and runs {@code action} once the operating system has taken it. */
  void afterSent(Runnable action) {
    flush();
    channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(sent -> action.run());
  }

  private void flush() {
    flushQueued = false;
    if (hold != null) {
      hold.cancel(false);
      hold = null;
    }
    FrameWriter frames = writer;
    writer = null;
    if (frames == null) {
      return;
    }
    int finalReplies = finalRepliesGathered;
    finalRepliesGathered = 0;
    ChannelFuture written = write(frames);
    if (finalReplies > 0 && !written.isDone()) {
      finalRepliesStuck += finalReplies;
      written.addListener(ended -> finalRepliesStuck -= finalReplies);
    }
  }

  private ChannelFuture write(FrameWriter frames) {
    ByteBuf bytes;
    try {
      bytes = channel.alloc().directBuffer(frames.size());
    } catch (OutOfMemoryError e) {
      // Frames are lost, so nothing may follow them on this socket.
      return channel.close();
    }
    bytes.writeBytes(frames.array(), 0, frames.size());
    ArrayDeque<FrameWriter> spares = SPARES.get();
    if (frames.array().length <= MAX_SPARE_BYTES && spares.size() < MAX_SPARES) {
      frames.truncate(0);
      spares.add(frames);
    }
    return channel.writeAndFlush(bytes);
  }
}
