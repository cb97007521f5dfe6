package dev.crowfoot;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/**
 * The non-blocking side of a {@link Connection}; both share one queue. No method waits, and futures
 * complete in order, never on a network thread.
 */
public interface AsyncConnection extends AsyncOperations {
  /**
   * See {@link Connection#begin}. If it fails, a rollback-only transaction is open, so that what
   * was queued behind it cannot run in autocommit. A commit or a rollback ends that.
   */
  CompletableFuture<Void> begin(Option<?>... options);

  /** See {@link Connection#commit}. What is queued after it belongs to the next transaction. */
  CompletableFuture<CommitResult> commit();

  /** See {@link Connection#rollback}. */
  CompletableFuture<Void> rollback();

  /** See {@link Connection#savepoint}. */
  CompletableFuture<Void> savepoint(String name);

  /** See {@link Connection#rollbackTo}. */
  CompletableFuture<Void> rollbackTo(String name);

  /** See {@link Connection#release}. */
  CompletableFuture<Void> release(String name);

  /**
   * See {@link Connection#transaction}. The commit follows once the stage that {@code work} returns
   * has completed. {@code work} must use its argument: the connection's own queue waits meanwhile.
   */
  <T> CompletableFuture<T> transaction(
      Function<AsyncOperations, ? extends CompletionStage<T>> work, Option<?>... options);

  /** See {@link Connection#describe}. */
  CompletableFuture<Description> describe(Statement statement);

  /** See {@link Connection#batchWrite}. */
  CompletableFuture<List<GroupResult>> batchWrite(
      List<List<Mutation>> groups, Option<?>... options);

  /** See {@link Connection#partition}. */
  CompletableFuture<List<String>> partition(Statement query);

  /** Changes a setting at its place in the queue. */
  <T> CompletableFuture<Void> set(Setting<T> setting, T value);

  /** See {@link Connection#reset}. */
  CompletableFuture<Void> reset();

  /** Returns the connection's state at this place in the queue. */
  CompletableFuture<ConnectionState> state();

  /** See {@link Database#dialect}. */
  CompletableFuture<Dialect> dialect();

  /** See {@link Connection#close}. It does not queue. */
  CompletableFuture<Void> close();
}
