package dev.crowfoot.internal.transaction;

import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.result.Cursor;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * What a read/write transaction has run and what its caller saw. It holds hashes, never rows. Past
 * its bound it forgets what it holds: the transaction goes on, but cannot be replayed.
 */
final class TransactionLog {
  private static final int ENTRY_OVERHEAD_BYTES = 512;

  private final List<LogEntry> entries = new ArrayList<>();
  private final List<RowsEntry> forgottenButOpen = new ArrayList<>(0);
  private long bytes;
  private int forgotten;

  /** No forgotten entry from this position on has written. */
  private int forgottenWritesEnd;

  void add(LogEntry entry) {
    if (!Limits.canBuffer(bytes)) {
      forget();
    }
    entries.add(entry);
    bytes += weight(entry);
  }

  int size() {
    return forgotten + entries.size();
  }

  boolean isReplayable() {
    return forgotten == 0;
  }

  boolean startsWithFailure() {
    return !entries.isEmpty() && entries.get(0).failed();
  }

  /** Drops all but the first {@code size} entries, and returns whether one of them wrote. */
  boolean truncate(int size) {
    List<LogEntry> dropped = entries.subList(Math.max(0, size - forgotten), entries.size());
    boolean wrote = forgottenWritesEnd > size || dropped.stream().anyMatch(LogEntry::writes);
    bytes -= dropped.stream().mapToLong(TransactionLog::weight).sum();
    dropped.clear();
    forgotten = Math.min(forgotten, size);
    forgottenWritesEnd = Math.min(forgottenWritesEnd, size);
    return wrote;
  }

  void forEachResult(Consumer<RowsEntry> action) {
    List<RowsEntry> results = new ArrayList<>(forgottenButOpen);
    for (LogEntry entry : entries) {
      if (entry instanceof RowsEntry rows) {
        results.add(rows);
      }
    }
    results.forEach(action);
  }

  void forEachOpenCursor(Consumer<Cursor> action) {
    forEachResult(
        rows -> {
          Cursor cursor = rows.openCursor();
          if (cursor != null) {
            action.accept(cursor);
          }
        });
  }

  /**
   * Runs everything again, adjacent updates in one call, and fails with {@link
   * dev.crowfoot.ResultChangedException} at the first result that differs.
   *
   * @param streamScopes gives each stream a scope of its own, since it may outlive this replay
   */
  CompletableFuture<Void> replay(Attempt attempt, Scope scope, Supplier<Scope> streamScopes) {
    CompletableFuture<Void> replayed = Futures.done();
    int next = 0;
    while (next < entries.size()) {
      if (entries.get(next) instanceof RowsEntry rows) {
        replayed = replayed.thenCompose(ignored -> rows.replay(attempt, streamScopes.get()));
        next++;
      } else {
        List<UpdateEntry> group = updatesFrom(next);
        replayed = replayed.thenCompose(ignored -> UpdateEntry.join(group).replay(attempt, scope));
        next += group.size();
      }
    }
    return replayed;
  }

  private static long weight(LogEntry entry) {
    return entry.bytes() + ENTRY_OVERHEAD_BYTES;
  }

  private void forget() {
    for (LogEntry entry : entries) {
      forgotten++;
      if (entry.writes()) {
        forgottenWritesEnd = forgotten;
      }
      if (entry instanceof RowsEntry rows) {
        forgottenButOpen.add(rows);
      }
    }
    forgottenButOpen.removeIf(rows -> rows.openCursor() == null);
    entries.clear();
    bytes = 0;
  }

  private List<UpdateEntry> updatesFrom(int index) {
    List<UpdateEntry> group = new ArrayList<>();
    long statements = 0;
    long groupBytes = 0;
    for (LogEntry entry : entries.subList(index, entries.size())) {
      if (!(entry instanceof UpdateEntry update)) {
        break;
      }
      statements += update.statements().size();
      groupBytes += update.bytes();
      if (!group.isEmpty()
          && (statements > Limits.GROUP_STATEMENTS
              || groupBytes > Limits.GROUP_BYTES
              || !group.get(0).joins(update))) {
        break;
      }
      group.add(update);
    }
    return group;
  }
}
