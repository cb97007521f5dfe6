package dev.crowfoot.internal.result;

import dev.crowfoot.Column;
import dev.crowfoot.Row;
import dev.crowfoot.Rows;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.row.BlockRow;
import dev.crowfoot.internal.row.RowBlock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A cursor for a reader that waits. Its getters read the wire bytes in place. */
public final class BlockingRows extends BlockRow implements Rows {
  private final Cursor cursor;
  private @Nullable Window window;
  private int index;
  private volatile boolean closed;
  private volatile boolean cancelled;
  private volatile boolean ended;

  /** Becomes the one reader of {@code cursor}. */
  public BlockingRows(Cursor cursor) {
    this.cursor = cursor;
  }

  @Override
  public boolean next() {
    if (window != null && !closed && !cancelled) {
      index = window.take();
      if (index >= 0) {
        return true;
      }
    }
    return nextWindow();
  }

  private boolean nextWindow() {
    window = null;
    if (closed) {
      throw Cursor.closedError();
    }
    while (!ended) {
      Window rows = Futures.join(cursor.advance(), cursor::cancel);
      if (rows == null) {
        ended = true;
      } else if ((index = rows.take()) >= 0) {
        window = rows;
        return true;
      }
    }
    return false;
  }

  @Override
  protected RowBlock block() {
    if (window == null) {
      throw Errors.precondition("There is no current row: next() has not returned true.");
    }
    return window.block;
  }

  @Override
  protected int index() {
    return index;
  }

  @Override
  public List<Column> columns() {
    return cursor.type().columns();
  }

  @Override
  public int indexOf(String name) {
    return cursor.type().indexOf(name);
  }

  @Override
  public Row row() {
    return block().row(index);
  }

  @Override
  public void cancel() {
    cursor.cancel();
    // After the cancel is in the context's queue, so that the next read queues behind it.
    cancelled = true;
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      if (!ended) {
        cursor.close();
      }
    }
  }
}
