package dev.crowfoot.server.internal.net;

import dev.crowfoot.ConnectionState;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Dialect;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.connection.AsyncView;
import dev.crowfoot.internal.connection.Databases;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.server.internal.protocol.FrameDecoder;
import dev.crowfoot.server.internal.protocol.FrameDecoder.Frame;
import dev.crowfoot.server.internal.protocol.Frames;
import dev.crowfoot.server.internal.protocol.PayloadReader;
import dev.crowfoot.server.internal.protocol.ProtocolException;
import dev.crowfoot.server.internal.protocol.Replies;
import dev.crowfoot.server.internal.protocol.Startup;
import io.grpc.netty.shaded.io.netty.buffer.ByteBuf;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.ChannelInboundHandlerAdapter;
import io.grpc.netty.shaded.io.netty.channel.socket.DuplexChannel;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One socket and the connection behind it. It never stops reading, so a Cancel gets through however
 * much output is waiting.
 */
final class ClientSocket extends ChannelInboundHandlerAdapter {
  /** How long a client has to read the last frame. Closing at once could destroy it unread. */
  private static final Duration LINGER = Duration.ofSeconds(2);

  /** More credit than any result can use, and far from overflow. */
  private static final long MAX_CREDIT = 1L << 60;

  final Executor loop = this::execute;
  final Outbox outbox;
  final MemoryAccount memory;
  final OpenCalls calls;

  private final Listener listener;
  private final Channel channel;
  private final FrameDecoder frames;
  private final CompletableFuture<Void> socketClosed = new CompletableFuture<>();
  private final CompletableFuture<Void> connectionClosed = new CompletableFuture<>();

  private @Nullable AsyncView async;
  private @Nullable Dispatcher dispatcher;
  private @Nullable Future<?> timer;
  private boolean draining;
  private boolean ended;

  ClientSocket(Listener listener, Channel channel) {
    this.listener = listener;
    this.channel = channel;
    this.outbox = new Outbox(channel);
    this.memory = new MemoryAccount(listener.freeMemory);
    this.frames = new FrameDecoder(memory::take);
    this.calls = new OpenCalls(outbox, memory, this::onCallEnded);
  }

  /** Returns whether no transaction and no batch is open. */
  static boolean isAtRest(ConnectionState state) {
    return !state.inTransaction() && state.batch() == ConnectionState.Batch.NONE;
  }

  /** Completes once the socket is closed and its transaction rolled back. */
  CompletableFuture<Void> gone() {
    return CompletableFuture.allOf(socketClosed, connectionClosed);
  }

  /** Ends the socket as soon as it has no request and no transaction. Any thread may call. */
  void drain() {
    execute(
        () -> {
          draining = true;
          endIfDrained();
        });
  }

  /** Ends the socket now. Any thread may call. */
  void shutDown() {
    execute(this::failAsShuttingDown);
  }

  /** Sends a fatal Status and ends the socket. */
  void fail(int id, Throwable failure) {
    if (!ended) {
      endWork();
      Replies.error(outbox.writer(), id, Errors.from(failure), true);
      closeAfterLastFrame();
    }
  }

  /** Ends the socket after the replies so far. */
  void close() {
    if (!ended) {
      endWork();
      closeAfterLastFrame();
    }
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    Duration limit = listener.startupTimeout;
    after(
        limit,
        () -> fail(0, ProtocolException.limit("No Startup came in " + limit.toMillis() + " ms")));
    listener.admit(this);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    try {
      for (Frame frame; !ended && (frame = frames.next(bytes)) != null; ) {
        if (dispatcher == null) {
          start(frame);
        } else {
          receive(frame, dispatcher);
        }
      }
    } finally {
      bytes.release();
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    if (channel.isWritable()) {
      calls.results().forEach(ResultSender::wake);
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
    if (failure instanceof IOException) {
      channel.close();
    } else {
      fail(0, failure);
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (!ended) {
      endWork();
    }
    cancelTimer();
    socketClosed.complete(null);
  }

  private void start(Frame frame) {
    cancelTimer();
    Call call = new Call(frame);
    call.submitted = true;
    calls.add(call);
    try {
      Startup startup = Startup.read(new PayloadReader(frame.payload, memory::take));
      DatabaseOptions options = listener.policy.admit(startup);
      async = (AsyncView) Databases.acquire(options).async(loop);
      Dispatcher requests = new Dispatcher(this, listener.policy, async);
      dispatcher = requests;
      CompletableFuture<Dialect> reached = async.dialect();
      reached.whenComplete(
          (dialect, error) -> {
            if (error != null) {
              fail(call.id, error);
            } else {
              calls.end(call, (out, id) -> Replies.ready(out, id, dialect, options.warnings()));
              requests.open(dialect);
            }
          });
    } catch (SpannerException e) {
      fail(call.id, e);
    }
  }

  private void receive(Frame frame, Dispatcher requests) {
    if (frame.type < Frames.CANCEL) {
      requests.add(new Call(frame));
      return;
    }
    memory.release(frame.cost());
    Call call = calls.get(frame.id);
    if (call == null) {
      return;
    }
    if (frame.type == Frames.CREDIT) {
      long more = new PayloadReader(frame.payload, memory::take).u32();
      call.credit = Math.min(MAX_CREDIT, call.credit + more);
      if (call.result != null) {
        call.result.wake();
      }
    } else if (frame.type == Frames.CLOSE_RESULT) {
      call.resultClosed = true;
      if (call.result != null) {
        call.result.close();
      }
    } else if (call.type == Frames.STARTUP) {
      fail(call.id, OpenCalls.cancelledError());
    } else {
      requests.cancel(call);
    }
  }

  private void onCallEnded(Call call) {
    if (dispatcher != null) {
      dispatcher.onCallEnded(call);
    }
    endIfDrained();
  }

  private void endIfDrained() {
    if (!draining || ended || !calls.isEmpty()) {
      return;
    }
    AsyncView connection = async;
    if (connection == null) {
      failAsShuttingDown();
    } else {
      // After the last reply has left, and through the queue, where a cancel may be rolling back.
      outbox.afterSent(() -> connection.state().thenAccept(this::endIfAtRest));
    }
  }

  private void endIfAtRest(ConnectionState state) {
    if (calls.isEmpty() && isAtRest(state)) {
      failAsShuttingDown();
    }
  }

  /** An idle client does not read, so this does not linger: its next write should fail. */
  private void failAsShuttingDown() {
    fail(0, new SpannerException(ErrorCode.UNAVAILABLE, "The server is shutting down"));
    outbox.afterSent(channel::close);
  }

  /** Cancels what is running and rolls back what is open. */
  private void endWork() {
    ended = true;
    calls.abandon();
    frames.discard();
    memory.releaseAll();
    listener.release(this);
    if (dispatcher != null) {
      dispatcher.stop();
    }
    if (async == null) {
      connectionClosed.complete(null);
    } else {
      async.close().whenComplete((closed, error) -> connectionClosed.complete(null));
    }
  }

  private void closeAfterLastFrame() {
    after(LINGER, channel::close);
    outbox.afterSent(((DuplexChannel) channel)::shutdownOutput);
  }

  private void after(Duration delay, Runnable action) {
    cancelTimer();
    timer = channel.eventLoop().schedule(action, delay.toNanos(), TimeUnit.NANOSECONDS);
  }

  private void cancelTimer() {
    if (timer != null) {
      timer.cancel(false);
      timer = null;
    }
  }

  private void execute(Runnable task) {
    try {
      channel.eventLoop().execute(task);
    } catch (RejectedExecutionException stopped) {
      // The server has closed, so this socket has ended and the task only completes a future.
      task.run();
    }
  }
}
