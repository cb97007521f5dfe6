package dev.crowfoot;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The reads and writes that both a {@link Connection} and a transaction function can run. Each
 * waits for its outcome and throws {@link SpannerException}. An interrupt cancels the operation.
 */
public interface Operations {
  /** Runs a statement of any kind. If the result has rows, the caller closes them. */
  Result<Rows> execute(Statement statement);

  /** Shorthand for {@code execute(Statement.of(sql, values))}. */
  default Result<Rows> execute(String sql, @Nullable Object @Nullable ... values) {
    return execute(Statement.of(sql, values));
  }

  /** Runs a statement that returns rows. Any other is refused before it runs. */
  Rows query(Statement statement);

  /** Shorthand for {@code query(Statement.of(sql, values))}. */
  default Rows query(String sql, @Nullable Object @Nullable ... values) {
    return query(Statement.of(sql, values));
  }

  /**
   * Runs DML and returns the number of rows changed. DDL and client-side statements give 0, and
   * rows that DML returns are dropped. A query is refused before it runs.
   */
  long update(Statement statement);

  /** Shorthand for {@code update(Statement.of(sql, values))}. */
  default long update(String sql, @Nullable Object @Nullable ... values) {
    return update(Statement.of(sql, values));
  }

  /**
   * Runs statements that are all DML or all DDL in one call, with the options of the first.
   *
   * @return one count for each statement; 0 for DDL
   * @throws BatchException if a statement fails
   */
  long[] batch(List<Statement> statements);

  /** Reads rows by key, from a table or an index. */
  Rows read(Read read);

  /**
   * Buffers mutations until the commit. In autocommit they are committed at once, in one round trip
   * if {@link Settings#AT_LEAST_ONCE} is set.
   */
  void write(List<Mutation> mutations, Option<?>... options);
}
