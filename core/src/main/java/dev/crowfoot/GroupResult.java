package dev.crowfoot;

import java.time.Instant;
import java.util.Optional;

/**
 * The outcome of one group of a batch write. Exactly one of the two parts is present.
 *
 * @param commitTimestamp when the group was applied
 * @param error why it was not; a {@link CommitUnknownException} if the server never reported on it
 */
public record GroupResult(Optional<Instant> commitTimestamp, Optional<SpannerException> error) {}
