package dev.crowfoot;

/**
 * A forward-only cursor whose getters read the current row. One thread reads it at a time; any
 * thread may close or cancel it.
 */
public interface Rows extends Row, AutoCloseable {
  /**
   * Moves to the next row, waiting for it if need be.
   *
   * @return false only at the true end; a result that was cut short or closed throws instead
   */
  boolean next();

  /** Returns the current row as an immutable value that stays valid. */
  Row row();

  /** Makes reading fail with CANCELLED. A read/write transaction becomes rollback-only. */
  void cancel();

  /** Stops the stream. The transaction stays usable. */
  @Override
  void close();
}
