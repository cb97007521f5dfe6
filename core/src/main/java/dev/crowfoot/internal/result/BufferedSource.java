package dev.crowfoot.internal.result;

import dev.crowfoot.Column;
import dev.crowfoot.internal.row.RowBlock;
import dev.crowfoot.internal.row.RowType;
import java.util.ArrayDeque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A result that is wholly in memory. */
public final class BufferedSource implements BlockSource {
  private final RowType type;
  private final ArrayDeque<RowBlock> blocks;

  /** Serves blocks that have already arrived. */
  public BufferedSource(RowType type, List<RowBlock> blocks) {
    this.type = type;
    this.blocks = new ArrayDeque<>(blocks);
  }

  /** Serves rows that the driver made itself. */
  public static BufferedSource of(List<Column> columns, List<? extends List<?>> rows) {
    RowType type = RowType.of(columns);
    return new BufferedSource(type, rows.isEmpty() ? List.of() : List.of(RowBlock.of(type, rows)));
  }

  @Override
  public RowType type() {
    return type;
  }

  @Override
  public CompletableFuture<@Nullable RowBlock> next() {
    return CompletableFuture.completedFuture(blocks.poll());
  }

  @Override
  public void close() {
    blocks.clear();
  }
}
