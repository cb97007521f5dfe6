package dev.crowfoot.internal.rpc;

import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.Cancellable;
import dev.crowfoot.internal.concurrent.Scheduler;
import io.grpc.Metadata;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the headers that prove who calls. They are renewed in the background before they expire, so
 * a call waits only for the first ones, or after a long pause.
 */
final class Authorizer {
  private static final Duration FETCH_TIMEOUT = Duration.ofSeconds(60);
  private static final long RENEW_AHEAD_MILLIS = 200_000;
  private static final long EXPIRY_MARGIN_MILLIS = 20_000;
  private static final long RENEW_PAUSE_NANOS = Duration.ofSeconds(5).toNanos();

  /** Headers, and the end of their life on the wall clock, which runs on while a machine sleeps. */
  record Grant(Metadata headers, long expiresAtMillis) {}

  private final DatabaseOptions options;
  private final Endpoint endpoint;
  private final Workers workers;
  private final Scheduler scheduler;

  private volatile @Nullable Grant usable;
  private volatile long renewAt;
  private volatile boolean rejected;
  private volatile @Nullable GoogleAuth source;
  private @Nullable CompletableFuture<Metadata> fetching;

  Authorizer(DatabaseOptions options, Endpoint endpoint, Workers workers, Scheduler scheduler) {
    this.options = options;
    this.endpoint = endpoint;
    this.workers = workers;
    this.scheduler = scheduler;
  }

  /** Returns the headers for a call, or null if it has to wait for {@link #fetch}. */
  @Nullable Metadata current() {
    Grant grant = usable;
    if (grant == null || System.currentTimeMillis() >= grant.expiresAtMillis()) {
      return null;
    }
    long now = scheduler.nanoTime();
    if (now - renewAt >= 0) {
      renewAt = now + RENEW_PAUSE_NANOS;
      fetch();
    }
    return grant.headers();
  }

  /** Gets new headers. Callers share one request, and a failure is not kept. */
  CompletableFuture<Metadata> fetch() {
    CompletableFuture<Metadata> fetched;
    synchronized (this) {
      if (fetching != null && !fetching.isDone()) {
        return fetching;
      }
      fetched = new CompletableFuture<>();
      fetching = fetched;
    }
    Cancellable timer =
        scheduler.schedule(
            FETCH_TIMEOUT,
            () ->
                fetched.completeExceptionally(
                    new SpannerException(
                        ErrorCode.UNAVAILABLE, "No access token came within a minute.")));
    workers
        .supply(this::obtain)
        .whenComplete(
            (headers, error) -> {
              timer.cancel();
              if (error == null) {
                fetched.complete(headers);
              } else {
                fetched.completeExceptionally(error);
              }
            });
    return fetched;
  }

  /** Forgets headers that the server refused, so that the next call gets a new token. */
  void reject(Metadata headers) {
    Grant grant = usable;
    if (grant != null && grant.headers() == headers) {
      rejected = true;
      usable = null;
    }
  }

  void close() {
    CompletableFuture<Metadata> pending;
    synchronized (this) {
      pending = fetching;
    }
    if (pending != null) {
      pending.completeExceptionally(Failures.closed());
    }
  }

  private Metadata obtain() {
    Grant grant = request();
    rejected = false;
    long life = Math.max(0, grant.expiresAtMillis() - System.currentTimeMillis());
    Duration fresh = Duration.ofMillis(life - Math.min(RENEW_AHEAD_MILLIS, life / 2));
    renewAt = scheduler.nanoTime() + Scheduler.nanos(fresh);
    usable =
        new Grant(
            grant.headers(), grant.expiresAtMillis() - Math.min(EXPIRY_MARGIN_MILLIS, life / 4));
    return grant.headers();
  }

  private Grant request() {
    String token = options.get(Settings.OAUTH_TOKEN);
    if (!token.isEmpty()) {
      Metadata headers = new Metadata();
      headers.put(
          Headers.key("authorization"), "Bearer " + Headers.checked("The token", token.strip()));
      return new Grant(headers, Long.MAX_VALUE);
    }
    GoogleAuth loaded = source;
    if (loaded == null) {
      loaded = GoogleAuth.load(options, endpoint);
      source = loaded;
    }
    return loaded.grant(rejected);
  }
}
