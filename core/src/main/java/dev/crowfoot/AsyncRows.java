package dev.crowfoot;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;

/**
 * Rows for one subscriber, under back-pressure. {@link Settings#PREFETCH_CHUNKS} sets how far the
 * stream runs ahead. Each row is immutable. Cancelling the subscription closes the result.
 */
public interface AsyncRows extends Flow.Publisher<Row>, AutoCloseable {
  /** Returns the result's columns. */
  List<Column> columns();

  /** Subscribes, and collects every row in memory. */
  CompletableFuture<List<Row>> toList();

  /** Ends the result with CANCELLED at once. A read/write transaction becomes rollback-only. */
  void cancel();

  /** Stops the stream without waiting. The transaction stays usable; a subscriber gets an error. */
  @Override
  void close();
}
