package dev.crowfoot.internal.connection;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.settings.SettingValues;
import dev.crowfoot.internal.transaction.Execution;
import dev.crowfoot.internal.transaction.Limits;
import dev.crowfoot.internal.transaction.Sql;
import dev.crowfoot.internal.transaction.UnitOfWork;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Updates that were answered with a guessed count and wait to be sent together. */
final class AutoBatch {
  private static final long UNCHECKED = Long.MIN_VALUE;

  private final List<Sql> statements = new ArrayList<>();
  private final List<Long> promised = new ArrayList<>();
  private long bytes;

  /** Returns the count to give the caller. */
  long add(Sql statement, SettingValues settings) {
    long guess = settings.get(Settings.AUTO_BATCH_DML_UPDATE_COUNT);
    statements.add(statement);
    promised.add(
        settings.get(Settings.AUTO_BATCH_DML_UPDATE_COUNT_VERIFICATION) ? guess : UNCHECKED);
    bytes += statement.size();
    return guess;
  }

  boolean hasRoomFor(List<Sql> more) {
    return bytes + more.stream().mapToLong(Sql::size).sum() <= Limits.GROUP_BYTES;
  }

  CompletableFuture<Void> send(UnitOfWork transaction, Execution execution) {
    return transaction
        .update(statements, true, execution)
        .thenAccept(
            result -> {
              long[] counts = result.ofBatch();
              for (int i = 0; i < counts.length; i++) {
                long guess = promised.get(i);
                if (guess != UNCHECKED && guess != counts[i]) {
                  throw new SpannerException(
                      ErrorCode.ABORTED,
                      "Statement "
                          + (i + 1)
                          + " of an automatic batch changed "
                          + counts[i]
                          + " rows, but its caller was told "
                          + guess
                          + ". Change auto_batch_dml_update_count, or turn auto_batch_dml_update_count_verification off.");
                }
              }
            });
  }
}
