package dev.crowfoot.reliability;

import dev.crowfoot.SpannerException;
import java.util.List;

/** One connection. One worker uses it; any thread may cancel or close it. */
interface Client extends Work, AutoCloseable {
  /** The ways in. */
  enum Kind {
    BLOCKING,
    ASYNC,
    JDBC,
    SOCKET
  }

  void begin(boolean readOnly);

  void commit();

  void rollback();

  default void savepoint() {
    update(Sql.of("SAVEPOINT mark"));
  }

  default void rollbackToSavepoint() {
    update(Sql.of("ROLLBACK TO SAVEPOINT mark"));
  }

  /**
   * Runs updates and commits, without waiting in between if the client can. Whatever happens, the
   * transaction has ended afterwards.
   *
   * @param begin whether the begin travels with them
   * @return the update counts
   */
  default long[] updateAndCommit(boolean begin, List<Sql> updates) {
    if (begin) {
      begin(false);
    }
    long[] counts;
    try {
      counts = updates.stream().mapToLong(this::update).toArray();
    } catch (SpannerException e) {
      rollback();
      throw e;
    }
    commit();
    return counts;
  }

  void cancel();

  @Override
  void close();
}
