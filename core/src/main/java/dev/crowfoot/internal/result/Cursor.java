package dev.crowfoot.internal.result;

import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.SerialContext;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.row.RowBlock;
import dev.crowfoot.internal.row.RowType;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Hands a result's rows from the connection's context to one reader. Its source can be swapped
 * under the reader, which is how a replayed transaction keeps its results open. Public methods run
 * in the context; the reader's may be called from anywhere.
 */
public final class Cursor {
  /** A read/write transaction's record of what one reader has seen. */
  public interface Witness {
    /** The reader has had these rows. */
    void onRows(RowBlock block, int from, int to);

    /** The reader has been told of the end, or of {@code error}. */
    void onEnd(@Nullable SpannerException error);

    /** The reader is waiting on a suspended cursor. */
    void onStarved();

    /** The reader has cancelled. */
    void onCancel(SpannerException why);
  }

  private final SerialContext context;
  private final RowType type;
  private final @Nullable Witness witness;

  private @Nullable BlockSource source;
  private @Nullable Window window;
  private @Nullable Window unread;
  private @Nullable CompletableFuture<@Nullable Window> reader;
  private boolean open = true;
  private boolean closedByReader;
  private @Nullable SpannerException failure;
  private @Nullable Consumer<Cursor> releaseListener;
  private volatile @Nullable Runnable watcher;

  /** Serves the rows of {@code source}. */
  public Cursor(BlockSource source, SerialContext context, @Nullable Witness witness) {
    this.source = source;
    this.type = source.type();
    this.context = context;
    this.witness = witness;
  }

  /** Returns the columns. Any thread may ask. */
  public RowType type() {
    return type;
  }

  /** Returns whether the reader may still want rows. */
  public boolean isOpen() {
    return open;
  }

  /** Tells {@code listener} once the cursor is no longer open. */
  public void onRelease(Consumer<Cursor> listener) {
    releaseListener = listener;
  }

  /** Takes back the rows that the reader has not had. It waits until {@link #resume}. */
  public void suspend() {
    dropSource();
    if (reader != null && witness != null) {
      witness.onStarved();
    }
  }

  /** Goes on from row {@code from} of {@code block}, if there is one, then from {@code rest}. */
  public void resume(@Nullable RowBlock block, int from, BlockSource rest) {
    source = rest;
    unread = block == null || from == block.rows() ? null : new Window(block, from);
    if (reader != null) {
      pull();
    }
  }

  /** Makes every further read fail with {@code why}, unless the reader has seen the end. */
  public void fail(SpannerException why) {
    if (open) {
      failure = why;
      release();
    }
  }

  /** Cancels the result if its reader is waiting for rows. */
  public void cancelIfAwaited() {
    if (reader != null) {
      cancelNow();
    }
  }

  /** Closes the cursor for a reader that will never get it. */
  public void discard() {
    if (open) {
      closedByReader = true;
      release();
    }
  }

  /**
   * Reads a new cursor to its end, into one that outlives the transaction.
   *
   * @param charge hears the size of each block, and throws if that is too much
   */
  public CompletableFuture<Cursor> detach(LongConsumer charge) {
    List<RowBlock> blocks = new ArrayList<>();
    return Objects.requireNonNull(source)
        .forEach(
            block -> {
              charge.accept(block.byteSize());
              if (witness != null) {
                witness.onRows(block, 0, block.rows());
              }
              return blocks.add(block);
            })
        .whenComplete(
            (end, error) -> {
              if (error == null) {
                onPulled(null, null);
              } else {
                discard();
              }
            })
        .thenApply(end -> new Cursor(new BufferedSource(type, blocks), context, null));
  }

  /** Returns the next rows, or null at the end. The reader is done with the earlier ones. */
  CompletableFuture<@Nullable Window> advance() {
    CompletableFuture<@Nullable Window> next = new CompletableFuture<>();
    context.execute(
        () -> {
          reader = next;
          settle();
          pull();
        });
    return next;
  }

  /** Lets a reader that is not asking for rows hear that the cursor is no longer open. */
  void watch(Runnable listener) {
    watcher = listener;
  }

  void cancel() {
    context.execute(this::cancelNow);
  }

  void close() {
    context.execute(this::discard);
  }

  static SpannerException closedError() {
    return Errors.precondition("The result is closed.");
  }

  private void cancelNow() {
    if (open) {
      SpannerException why = Errors.cancelled("The statement was cancelled.");
      if (witness != null) {
        witness.onCancel(why);
      }
      fail(why);
    }
  }

  private void pull() {
    BlockSource asked = source;
    if (!open) {
      answerEnd();
    } else if (unread != null) {
      Window rest = unread;
      unread = null;
      answer(rest);
    } else if (asked != null) {
      asked
          .next()
          .whenComplete(
              (block, error) -> {
                if (source == asked) {
                  onPulled(block, error);
                }
              });
    } else if (witness != null) {
      witness.onStarved();
    }
  }

  private void onPulled(@Nullable RowBlock block, @Nullable Throwable error) {
    if (block != null) {
      answer(new Window(block, 0));
      return;
    }
    failure = error == null ? null : Errors.from(error);
    if (witness != null) {
      witness.onEnd(failure);
    }
    release();
  }

  private void answer(Window rows) {
    window = rows;
    CompletableFuture<@Nullable Window> waiting = reader;
    reader = null;
    if (waiting != null) {
      waiting.complete(rows);
    }
  }

  private void answerEnd() {
    CompletableFuture<@Nullable Window> waiting = reader;
    reader = null;
    if (waiting == null) {
      return;
    }
    if (closedByReader) {
      waiting.completeExceptionally(closedError());
    } else if (failure != null) {
      waiting.completeExceptionally(failure);
    } else {
      waiting.complete(null);
    }
  }

  private void release() {
    open = false;
    dropSource();
    if (releaseListener != null) {
      releaseListener.accept(this);
    }
    answerEnd();
    Runnable listener = watcher;
    if (listener != null) {
      listener.run();
    }
  }

  private void dropSource() {
    settle();
    unread = null;
    BlockSource dropped = source;
    source = null;
    if (dropped != null) {
      dropped.close();
    }
  }

  private void settle() {
    Window last = window;
    window = null;
    if (last != null) {
      int end = last.shut();
      if (witness != null) {
        witness.onRows(last.block, last.start, end);
      }
    }
  }
}
