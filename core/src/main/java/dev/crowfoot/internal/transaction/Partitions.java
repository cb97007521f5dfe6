package dev.crowfoot.internal.transaction;

import dev.crowfoot.Settings;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.result.BlockSource;
import dev.crowfoot.internal.result.BufferedSource;
import dev.crowfoot.internal.result.MergedSource;
import dev.crowfoot.internal.result.ResultStream;
import dev.crowfoot.internal.session.Lease;
import dev.crowfoot.internal.settings.SettingValues;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The parts of a query. They hold their session, since its next transaction would void them. */
public final class Partitions {
  private final Lease lease;
  private final List<PartitionToken> tokens;
  private final @Nullable Instant readTimestamp;
  private boolean released;

  Partitions(Lease lease, List<PartitionToken> tokens, @Nullable Instant readTimestamp) {
    this.lease = lease;
    this.tokens = tokens;
    this.readTimestamp = readTimestamp;
    lease.retain();
  }

  /** Returns one token for each part. */
  public List<String> texts() {
    return tokens.stream().map(PartitionToken::text).toList();
  }

  /** Returns the timestamp that every part reads at. */
  public @Nullable Instant readTimestamp() {
    return readTimestamp;
  }

  /** Reads all the parts as one result, and lets the session go after it. */
  public CompletableFuture<BlockSource> merge(
      Backend backend, SettingValues settings, Scope scope) {
    if (tokens.isEmpty()) {
      release();
      return CompletableFuture.completedFuture(BufferedSource.of(List.of(), List.of()));
    }
    int wanted = settings.get(Settings.MAX_PARTITIONED_PARALLELISM);
    int parallelism = wanted == 0 ? Runtime.getRuntime().availableProcessors() : wanted;
    Iterator<ResultStream> parts =
        tokens.stream().map(token -> token.stream(backend, settings, scope)).iterator();
    return parts
        .next()
        .open()
        .<BlockSource>thenApply(first -> new MergedSource(first, parts, parallelism, this::release))
        .whenComplete(
            (source, error) -> {
              if (error != null) {
                release();
              }
            });
  }

  /** Lets the session go. */
  public void release() {
    if (!released) {
      released = true;
      lease.release();
    }
  }
}
