package dev.crowfoot;

import java.time.Instant;
import java.util.Optional;

/**
 * A connection at one moment.
 *
 * @param status where its transaction stands
 * @param batch the batch that {@code START BATCH} opened, if any
 * @param lastCommit the commit of the last transaction or autocommit statement
 * @param readTimestamp the snapshot of the present or last read-only transaction or query
 */
public record ConnectionState(
    Status status, Batch batch, CommitResult lastCommit, Optional<Instant> readTimestamp) {

  /** Where a connection's transaction stands. */
  public enum Status {
    /** No transaction is open. */
    IDLE,
    /** A transaction is open and has run nothing, so its options can still change. */
    PENDING,
    /** A read-only transaction has started. */
    READ_ONLY,
    /** A read/write transaction has started. */
    READ_WRITE,
    /** The transaction has failed. Everything fails until a rollback or a commit ends it. */
    ROLLBACK_ONLY,
    /** The connection is closed. */
    CLOSED
  }

  /** The kind of statement that a connection is collecting. */
  public enum Batch {
    NONE,
    DML,
    DDL
  }

  /** Returns whether a commit or a rollback has a transaction to end. */
  public boolean inTransaction() {
    return status != Status.IDLE && status != Status.CLOSED;
  }
}
