package dev.crowfoot.server.internal.net;

import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.server.internal.protocol.FrameWriter;
import dev.crowfoot.server.internal.protocol.Frames;
import dev.crowfoot.server.internal.protocol.ProtocolException;
import dev.crowfoot.server.internal.protocol.Replies;
import io.grpc.netty.shaded.io.netty.util.collection.IntObjectHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** One socket's requests that have not ended. Each ends here, with exactly one final reply. */
final class OpenCalls {
  private final IntObjectHashMap<Call> byId = new IntObjectHashMap<>(2);
  private final Outbox outbox;
  private final MemoryAccount memory;
  private final Consumer<Call> afterEnd;

  OpenCalls(Outbox outbox, MemoryAccount memory, Consumer<Call> afterEnd) {
    this.outbox = outbox;
    this.memory = memory;
    this.afterEnd = afterEnd;
  }

  static SpannerException cancelledError() {
    return Errors.cancelled("The request was cancelled.");
  }

  static ProtocolException tooMany() {
    return ProtocolException.limit(
        "A connection cannot have more than " + Frames.MAX_OPEN_REQUESTS + " requests open");
  }

  void add(Call call) {
    if (byId.containsKey(call.id)) {
      throw ProtocolException.malformed("the id of a request that has not ended was used again");
    }
    if (byId.size() == Frames.MAX_OPEN_REQUESTS) {
      throw tooMany();
    }
    // With room to spare, since the client may have read part of a write that is not complete.
    if (outbox.unreadReplies() > 2 * Frames.MAX_OPEN_REQUESTS) {
      throw ProtocolException.limit("The client sends requests and does not read the replies");
    }
    byId.put(call.id, call);
  }

  @Nullable Call get(int id) {
    return byId.get(id);
  }

  boolean isEmpty() {
    return byId.isEmpty();
  }

  /** Returns the results that are open now. */
  List<ResultSender> results() {
    List<ResultSender> results = new ArrayList<>();
    for (Call call : byId.values()) {
      if (call.result != null) {
        results.add(call.result);
      }
    }
    return results;
  }

  /** Ends a call with the reply that {@code reply} writes, unless it has ended already. */
  void end(Call call, ObjIntConsumer<FrameWriter> reply) {
    if (call.ended) {
      return;
    }
    call.ended = true;
    byId.remove(call.id);
    if (call.submitted) {
      releaseMemory(call);
    }
    reply.accept(outbox.writer(), call.id);
    outbox.wroteFinalReply();
    afterEnd.accept(call);
  }

  void fail(Call call, Throwable failure) {
    SpannerException error =
        Errors.unwrap(failure) instanceof CancellationException
            ? cancelledError()
            : Errors.from(failure);
    end(call, (out, id) -> Replies.error(out, id, error, false));
  }

  void releaseMemory(Call call) {
    memory.release(call.cost);
    call.cost = 0;
  }

  /** Ends every call with no reply, because the socket is closing. */
  void abandon() {
    for (Call call : byId.values()) {
      call.ended = true;
    }
    byId.clear();
  }
}
