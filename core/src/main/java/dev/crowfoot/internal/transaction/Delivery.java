package dev.crowfoot.internal.transaction;

import dev.crowfoot.internal.result.BlockSource;
import dev.crowfoot.internal.result.BufferedSource;
import dev.crowfoot.internal.result.ResultStream;
import dev.crowfoot.internal.row.RowBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** What becomes of a result's rows. */
public enum Delivery {
  /** They stream to the reader after the operation has left the queue. */
  STREAM,
  /** They are all read first, as those of a write must be, and kept for the reader. */
  BUFFER,
  /** They are all read first and dropped. */
  DISCARD;

  /** An open result. Unless its rows still stream, {@code stream} has the count and the plan. */
  record Fetched(BlockSource rows, ResultStream stream) {}

  CompletableFuture<Fetched> receive(ResultStream stream) {
    if (this == STREAM) {
      return CompletableFuture.completedFuture(new Fetched(stream, stream));
    }
    List<RowBlock> blocks = new ArrayList<>();
    long[] bytes = {0};
    return stream
        .forEach(
            block -> {
              if (this == BUFFER) {
                bytes[0] += block.byteSize();
                Limits.checkBuffer(
                    bytes[0], "The rows of DML or of a string of several statements");
                blocks.add(block);
              }
              return true;
            })
        .thenApply(end -> new Fetched(new BufferedSource(stream.type(), blocks), stream));
  }
}
