package dev.crowfoot.internal.result;

import dev.crowfoot.internal.row.RowBlock;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The rows of one block that a reader may take without entering the connection's context. The
 * context can shut it at any moment, and then knows exactly which rows the reader has had.
 */
final class Window {
  private static final int SHUT = Integer.MAX_VALUE;

  final RowBlock block;
  final int start;
  private final int end;
  private final AtomicInteger next;

  Window(RowBlock block, int start) {
    this.block = block;
    this.start = start;
    this.end = block.rows();
    this.next = new AtomicInteger(start);
  }

  /** Returns the index of the next row, or -1 if there is none or the window is shut. */
  int take() {
    int index = next.get();
    return index < end && next.compareAndSet(index, index + 1) ? index : -1;
  }

  boolean hasRows() {
    return next.get() < end;
  }

  /** Returns the index after the last row taken. Called once. */
  int shut() {
    return next.getAndSet(SHUT);
  }
}
