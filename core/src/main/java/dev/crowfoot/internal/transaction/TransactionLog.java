package dev.crowfoot.internal.transaction;

import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.result.Cursor;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** What a read/write transaction has run and what its caller saw. It holds hashes, never rows. */
final class TransactionLog {
  private final List<LogEntry> entries = new ArrayList<>();

  void add(LogEntry entry) {
    entries.add(entry);
  }

  int size() {
    return entries.size();
  }

  boolean startsWithFailure() {
    return !entries.isEmpty() && entries.get(0).failed();
  }

  /** Forgets all but the first {@code size} entries, and returns whether one of them wrote. */
  boolean truncate(int size) {
    List<LogEntry> dropped = entries.subList(size, entries.size());
    boolean wrote = dropped.stream().anyMatch(LogEntry::writes);
    dropped.clear();
    return wrote;
  }

  void forEachResult(Consumer<RowsEntry> action) {
    for (LogEntry entry : List.copyOf(entries)) {
      if (entry instanceof RowsEntry rows) {
        action.accept(rows);
      }
    }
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

  private List<UpdateEntry> updatesFrom(int index) {
    List<UpdateEntry> group = new ArrayList<>();
    long statements = 0;
    long bytes = 0;
    for (LogEntry entry : entries.subList(index, entries.size())) {
      if (!(entry instanceof UpdateEntry update)) {
        break;
      }
      statements += update.statements().size();
      bytes += update.bytes();
      if (!group.isEmpty()
          && (statements > Limits.GROUP_STATEMENTS
              || bytes > Limits.GROUP_BYTES
              || !group.get(0).joins(update))) {
        break;
      }
      group.add(update);
    }
    return group;
  }
}
