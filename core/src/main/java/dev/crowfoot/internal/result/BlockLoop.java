package dev.crowfoot.internal.result;

import dev.crowfoot.internal.row.RowBlock;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Pulls a source in constant stack and memory, whether its blocks are ready or not. */
final class BlockLoop {
  private final BlockSource source;
  private final Predicate<RowBlock> wantsMore;
  private final CompletableFuture<Boolean> reachedEnd = new CompletableFuture<>();

  BlockLoop(BlockSource source, Predicate<RowBlock> wantsMore) {
    this.source = source;
    this.wantsMore = wantsMore;
  }

  CompletableFuture<Boolean> start() {
    resume(source.next());
    return reachedEnd;
  }

  private void resume(CompletableFuture<@Nullable RowBlock> first) {
    try {
      CompletableFuture<@Nullable RowBlock> pulled = first;
      while (pulled.isDone()) {
        RowBlock block = pulled.join();
        if (block == null || !wantsMore.test(block)) {
          reachedEnd.complete(block == null);
          return;
        }
        pulled = source.next();
      }
      CompletableFuture<@Nullable RowBlock> awaited = pulled;
      awaited.whenComplete((block, error) -> resume(awaited));
    } catch (RuntimeException | Error e) {
      source.close();
      reachedEnd.completeExceptionally(e);
    }
  }
}
