package dev.crowfoot;

import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The outcome of a commit that succeeded.
 *
 * @param timestamp empty if the transaction was read-only or ran nothing
 * @param mutationCount present if {@link Settings#RETURN_COMMIT_STATS} was set
 */
public record CommitResult(Optional<Instant> timestamp, OptionalLong mutationCount) {
  /** Nothing was committed on the server. */
  public static final CommitResult NONE = new CommitResult(Optional.empty(), OptionalLong.empty());
}
