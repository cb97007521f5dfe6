package dev.crowfoot.internal.transaction;

import dev.crowfoot.CommitResult;
import dev.crowfoot.ResultChangedException;
import dev.crowfoot.internal.concurrent.Scope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A request of DML with its counts and its error. */
record UpdateEntry(List<Sql> statements, boolean asBatch, Counts seen) implements LogEntry {
  /** Leaves out the statements that the server skipped, which their callers may send again. */
  static UpdateEntry of(List<Sql> sent, boolean asBatch, Counts seen) {
    int reached = seen.counts().length + 1;
    boolean skipped = !seen.wholeCall() && reached < sent.size();
    return new UpdateEntry(skipped ? List.copyOf(sent.subList(0, reached)) : sent, asBatch, seen);
  }

  @Override
  public boolean failed() {
    return seen.error() != null;
  }

  @Override
  public boolean writes() {
    return true;
  }

  /**
   * Returns whether this entry can be replayed in one batch with {@code next}. A failure is always
   * repeated by the call that raised it, whose wording may be its own.
   */
  boolean joins(UpdateEntry next) {
    return !failed() && !next.failed() && statements.get(0).travelsWith(next.statements.get(0));
  }

  @Override
  public long bytes() {
    return statements.stream().mapToLong(Sql::size).sum();
  }

  static UpdateEntry join(List<UpdateEntry> entries) {
    if (entries.size() == 1) {
      return entries.get(0);
    }
    List<Sql> all = new ArrayList<>();
    entries.forEach(entry -> all.addAll(entry.statements));
    long[] counts =
        entries.stream().flatMapToLong(entry -> Arrays.stream(entry.seen.counts())).toArray();
    return new UpdateEntry(all, true, new Counts(counts, null, false, CommitResult.NONE));
  }

  CompletableFuture<Void> replay(Attempt attempt, Scope scope) {
    return attempt
        .update(statements, asBatch, scope, false)
        .thenAccept(
            now -> {
              int changed = Arrays.mismatch(seen.counts(), now.counts());
              if (changed >= 0 || !StatementErrors.same(seen.error(), now.error())) {
                throw new ResultChangedException(
                    statements.get(changed >= 0 ? changed : now.counts().length).text(),
                    now.error());
              }
            });
  }
}
