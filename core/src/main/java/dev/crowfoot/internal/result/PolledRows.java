package dev.crowfoot.internal.result;

import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.row.BlockRow;
import dev.crowfoot.internal.row.RowBlock;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A cursor for a reader on an event loop, which can stop after any row and allocates nothing for
 * one. Its getters read the wire bytes in place.
 */
public final class PolledRows extends BlockRow {
  /** What {@link #next} found. */
  public enum Step {
    ROW,
    /** No row has arrived. The reader is told when to ask again. */
    PENDING,
    END
  }

  private final Cursor cursor;
  private final Executor callbacks;
  private final Runnable onReady;
  private @Nullable CompletableFuture<@Nullable Window> awaited;
  private @Nullable Window window;
  private int index;

  PolledRows(Cursor cursor, Executor callbacks, Runnable onReady) {
    this.cursor = cursor;
    this.callbacks = callbacks;
    this.onReady = onReady;
  }

  /** Moves to the next row if it is here. Never waits, and throws the result's error. */
  public Step next() {
    return window != null && (index = window.take()) >= 0 ? Step.ROW : nextWindow();
  }

  private Step nextWindow() {
    do {
      window = null;
      CompletableFuture<@Nullable Window> next = awaited;
      if (next == null) {
        next = cursor.advance();
        awaited = next;
        if (!next.isDone()) {
          next.whenComplete((rows, error) -> callbacks.execute(onReady));
        }
      }
      if (!next.isDone()) {
        return Step.PENDING;
      }
      try {
        window = next.join();
      } catch (CompletionException e) {
        throw Errors.from(e);
      }
      if (window == null) {
        return Step.END;
      }
      awaited = null;
    } while ((index = window.take()) < 0);
    return Step.ROW;
  }

  @Override
  protected RowBlock block() {
    if (window == null) {
      throw Errors.precondition("There is no current row.");
    }
    return window.block;
  }

  @Override
  protected int index() {
    return index;
  }
}
