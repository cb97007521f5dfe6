package dev.crowfoot;

import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The outcome of a statement of any kind.
 *
 * @param <R> {@link Rows} or {@link AsyncRows}
 * @param kind what the statement was
 * @param rows present if the statement returns rows
 * @param updateCount present for DML, with or without rows
 * @param commit the commit that the statement made, or {@link CommitResult#NONE}
 * @param readTimestamp the snapshot that a read-only query saw
 */
public record Result<R>(
    StatementKind kind,
    Optional<R> rows,
    OptionalLong updateCount,
    CommitResult commit,
    Optional<Instant> readTimestamp) {}
