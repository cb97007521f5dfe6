package dev.crowfoot;

import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A set of settings and at most one transaction. It is cheap and thread-safe, and holds no thread,
 * socket or session while idle. It starts in autocommit.
 */
public interface Connection extends Operations, AutoCloseable {
  /**
   * Opens a transaction without a call. Its first statement makes it real.
   *
   * @param options settings that hold until the transaction ends, as {@code SET LOCAL} would
   */
  void begin(Option<?>... options);

  /**
   * Ends the transaction, whatever the outcome, and closes its results.
   *
   * @throws CommitUnknownException if the transaction may or may not have been applied
   */
  CommitResult commit();

  /** Ends the transaction, undoes its work and closes its results. */
  void rollback();

  /** Marks a point in the transaction to come back to. */
  void savepoint(String name);

  /** Undoes the work since a savepoint, which stays, and closes the results opened since. */
  void rollbackTo(String name);

  /** Forgets a savepoint and all later ones. */
  void release(String name);

  /**
   * Runs {@code work} in a transaction on the calling thread and commits. If Spanner aborts the
   * transaction, {@code work} runs again, so it must have no other effects. If it throws anything
   * else, the transaction is rolled back and that is thrown.
   *
   * @param options as for {@link #begin}; {@link Settings#TRANSACTION_TIMEOUT} covers all attempts
   */
  <T> T transaction(Function<Operations, T> work, Option<?>... options);

  /** Returns a statement's parameter and column types without running it. */
  Description describe(Statement statement);

  /**
   * Applies groups of mutations outside any transaction. Each group is atomic, the groups are in no
   * order, and a group may be applied more than once.
   *
   * @return one outcome for each group, in the order given
   */
  List<GroupResult> batchWrite(List<List<Mutation>> groups, Option<?>... options);

  /**
   * Splits a query into parts that read one snapshot. Any process can read a part with {@code
   * query("RUN PARTITION ?", token)} while this connection is open.
   */
  List<String> partition(Statement query);

  /** Returns a setting's value as the operations finished so far have left it. Never waits. */
  <T> T get(Setting<T> setting);

  /** Changes a setting, as {@code SET} would. */
  <T> void set(Setting<T> setting, T value);

  /** Rolls back, drops any batch, closes all results and restores the start-up settings. */
  void reset();

  /** Returns the state that the operations finished so far have left. Never waits. */
  ConnectionState state();

  /**
   * Cancels the running operation, and any result whose reader is waiting for rows. A read/write
   * transaction that this hits becomes rollback-only. Never waits, and never hits an operation that
   * is submitted after it returns.
   */
  void cancel();

  /** Adds a listener that hears of each retry. It runs on a callback thread. */
  void onRetry(Consumer<RetryEvent> listener);

  /** Returns this connection's non-blocking side. Its callbacks run on the driver's pool. */
  AsyncConnection async();

  /**
   * Returns this connection's non-blocking side, with callbacks and rows on {@code callbacks}. It
   * is called on network threads, so a callback that it runs in place must not block. What it
   * rejects runs on the driver's pool.
   */
  AsyncConnection async(Executor callbacks);

  /** Returns the database that this connection belongs to. */
  Database database();

  /**
   * Fails what is queued, cancels what is running and rolls back what is open. A commit that has
   * been sent gets ten seconds to finish. Never throws, and a second call does nothing.
   */
  @Override
  void close();
}
