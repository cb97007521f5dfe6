package dev.crowfoot.internal.result;

import dev.crowfoot.internal.row.RowBlock;
import dev.crowfoot.internal.row.RowType;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A result, pulled one block of rows at a time inside the connection's context. */
public interface BlockSource {
  /** Returns the columns. */
  RowType type();

  /** Returns the next block, or null at the end. One request may be open at a time. */
  CompletableFuture<@Nullable RowBlock> next();

  /** Stops the work behind this source. An open request fails. */
  void close();

  /**
   * Feeds blocks to {@code wantsMore} until it returns false or the result ends.
   *
   * @return whether the end was reached
   */
  default CompletableFuture<Boolean> forEach(Predicate<RowBlock> wantsMore) {
    return new BlockLoop(this, wantsMore).start();
  }
}
