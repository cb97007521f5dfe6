package dev.crowfoot.internal.transaction;

import dev.crowfoot.CommitResult;
import dev.crowfoot.Mutation;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Where a connection's statements run. It is given one operation at a time. */
public interface UnitOfWork {
  /** Runs a query, a read, or DML whose rows or plan are wanted. */
  CompletableFuture<Outcome> fetch(RowRequest request, Delivery delivery, Execution execution);

  /** Runs one DML statement, or several {@code asBatch}, in one call. */
  CompletableFuture<Counts> update(List<Sql> statements, boolean asBatch, Execution execution);

  /** Buffers or commits mutations. */
  CompletableFuture<CommitResult> write(List<Mutation> mutations, Execution execution);

  /** Splits a query into parts. */
  CompletableFuture<Partitions> partition(Sql query, Execution execution);
}
