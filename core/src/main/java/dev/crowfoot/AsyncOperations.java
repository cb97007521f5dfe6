package dev.crowfoot;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The non-blocking form of {@link Operations}. Operations run in the order of their calls, so the
 * caller need not wait between them.
 *
 * <p>A failure inside a transaction makes it rollback-only, unless the statement is marked {@link
 * Statement#mayFail()}: what follows fails unsent, and the commit rolls back.
 *
 * <p>Cancelling a future that one of these methods returned cancels its operation. If a commit has
 * been sent by then, {@code cancel} returns false and the future ends with the real outcome or with
 * {@link CommitUnknownException}.
 */
public interface AsyncOperations {
  /** See {@link Operations#execute(Statement)}. */
  CompletableFuture<Result<AsyncRows>> execute(Statement statement);

  /** Shorthand for {@code execute(Statement.of(sql, values))}. */
  CompletableFuture<Result<AsyncRows>> execute(String sql, @Nullable Object @Nullable ... values);

  /** See {@link Operations#query(Statement)}. The future completes once the columns are known. */
  CompletableFuture<AsyncRows> query(Statement statement);

  /** Shorthand for {@code query(Statement.of(sql, values))}. */
  CompletableFuture<AsyncRows> query(String sql, @Nullable Object @Nullable ... values);

  /**
   * See {@link Operations#update(Statement)}. Updates that wait together in one transaction travel
   * in one call, and each future gets its own count or error.
   */
  CompletableFuture<Long> update(Statement statement);

  /** Shorthand for {@code update(Statement.of(sql, values))}. */
  CompletableFuture<Long> update(String sql, @Nullable Object @Nullable ... values);

  /** See {@link Operations#batch}. The batch may fail if every statement in it may. */
  CompletableFuture<long[]> batch(List<Statement> statements);

  /** See {@link Operations#read}. */
  CompletableFuture<AsyncRows> read(Read read);

  /** See {@link Operations#write}. The future holds the commit, if autocommit made one. */
  CompletableFuture<CommitResult> write(List<Mutation> mutations, Option<?>... options);
}
