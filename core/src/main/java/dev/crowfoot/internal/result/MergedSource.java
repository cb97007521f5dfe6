package dev.crowfoot.internal.result;

import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.row.RowBlock;
import dev.crowfoot.internal.row.RowType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The rows of many results, in no order, with a bounded number streaming at once. */
public final class MergedSource implements BlockSource {
  private record Pulled(RowBlock block, ResultStream from) {}

  private final RowType type;
  private final Iterator<ResultStream> unopened;
  private final Runnable onEnd;
  private final List<ResultStream> streams = new ArrayList<>();
  private final ArrayDeque<Pulled> ready = new ArrayDeque<>();
  private int lanes;
  private boolean ended;
  private @Nullable SpannerException error;
  private @Nullable CompletableFuture<@Nullable RowBlock> reader;

  /** Starts with {@code first}, which is open. {@code onEnd} runs once no more will be opened. */
  public MergedSource(
      ResultStream first, Iterator<ResultStream> rest, int parallelism, Runnable onEnd) {
    this.type = first.type();
    this.unopened = rest;
    this.onEnd = onEnd;
    streams.add(first);
    lanes = 1;
    while (lanes < parallelism && rest.hasNext() && !ended) {
      lanes++;
      openNext();
    }
    pull(first);
  }

  @Override
  public RowType type() {
    return type;
  }

  @Override
  public CompletableFuture<@Nullable RowBlock> next() {
    CompletableFuture<@Nullable RowBlock> next = new CompletableFuture<>();
    reader = next;
    wakeReader();
    return next;
  }

  @Override
  public void close() {
    if (!ended) {
      fail(Cursor.closedError());
    }
  }

  private void openNext() {
    if (!ended && unopened.hasNext()) {
      ResultStream stream = unopened.next();
      // From now, so that a close reaches a stream that has not answered yet.
      streams.add(stream);
      stream.open().thenAccept(this::pull).exceptionally(this::fail);
    } else if (--lanes == 0) {
      end();
    }
  }

  private void pull(ResultStream stream) {
    stream
        .next()
        .thenAccept(
            block -> {
              if (block == null) {
                streams.remove(stream);
                openNext();
              } else {
                ready.add(new Pulled(block, stream));
                wakeReader();
              }
            })
        .exceptionally(this::fail);
  }

  private @Nullable Void fail(Throwable cause) {
    if (!ended) {
      error = Errors.from(cause);
      ready.clear();
      end();
      List.copyOf(streams).forEach(ResultStream::close);
    }
    return null;
  }

  private void end() {
    if (!ended) {
      ended = true;
      onEnd.run();
      wakeReader();
    }
  }

  private void wakeReader() {
    CompletableFuture<@Nullable RowBlock> waiting = reader;
    if (waiting == null || (ready.isEmpty() && !ended)) {
      return;
    }
    reader = null;
    Pulled pulled = ready.poll();
    if (error != null) {
      waiting.completeExceptionally(error);
    } else if (pulled == null) {
      waiting.complete(null);
    } else {
      pull(pulled.from());
      waiting.complete(pulled.block());
    }
  }
}
