package dev.crowfoot.internal.connection;

import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.result.Cursor;
import dev.crowfoot.internal.transaction.Partitions;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The cursors and partitions that a connection has handed out and must end. */
final class OpenResults {
  // Nothing tells us when partitions have been read, and on a pool each set holds a session.
  private static final int MAX_PARTITION_SETS = 8;

  private final Map<Cursor, Long> cursors = new LinkedHashMap<>(4);
  private final Consumer<Cursor> forget = cursors::remove;
  private final ArrayDeque<Partitions> partitions = new ArrayDeque<>(0);
  private long opened;

  /** Returns a mark that {@link #closeSince} takes. */
  long mark() {
    return opened;
  }

  void add(@Nullable Cursor cursor) {
    if (cursor != null && cursor.isOpen()) {
      cursors.put(cursor, opened++);
      cursor.onRelease(forget);
    }
  }

  void add(Partitions set) {
    partitions.add(set);
    if (partitions.size() > MAX_PARTITION_SETS) {
      partitions.remove().release();
    }
  }

  /** Makes a further read of each cursor opened since {@code mark} an error. */
  void closeSince(long mark, String cause) {
    if (cursors.isEmpty()) {
      return;
    }
    for (Cursor cursor : List.copyOf(cursors.keySet())) {
      if (cursors.getOrDefault(cursor, -1L) >= mark) {
        cursor.fail(Errors.precondition("The result was closed because " + cause + "."));
      }
    }
  }

  void closeAll(String cause) {
    closeSince(0, cause);
    partitions.forEach(Partitions::release);
    partitions.clear();
  }

  void cancelAwaited() {
    List.copyOf(cursors.keySet()).forEach(Cursor::cancelIfAwaited);
  }
}
