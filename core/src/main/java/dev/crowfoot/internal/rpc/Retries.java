package dev.crowfoot.internal.rpc;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.Backoff;
import dev.crowfoot.internal.concurrent.RetryDelay;
import dev.crowfoot.internal.concurrent.Scheduler;
import dev.crowfoot.internal.rpc.CallFailure.Kind;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Which failures of a call with one reply are retried, and after how long. Made at the first. */
final class Retries {
  /** Most breaks are a connection that the server retired, so the first retry is quick. */
  private static final Duration FIRST_PAUSE = Duration.ofMillis(10);

  private static final Duration MAX_PAUSE = Duration.ofSeconds(32);
  private static final int MAX_QUOTA_ATTEMPTS = 10;

  private final Method method;
  private final Scheduler scheduler;
  private final long firstFailure;
  private final Backoff backoff;
  private final Backoff quotaBackoff;

  Retries(Method method, Scheduler scheduler) {
    this.method = method;
    this.scheduler = scheduler;
    this.firstFailure = scheduler.nanoTime();
    this.backoff =
        new Backoff(scheduler, Duration.ofMillis(method.isAdmin() ? 1000 : 250), 1.3, MAX_PAUSE);
    this.quotaBackoff = new Backoff(scheduler, Duration.ofSeconds(5), 2, Duration.ofSeconds(60));
  }

  /** Returns the wait after attempt number {@code attempt} failed, or null to give up. */
  @Nullable Duration pauseAfter(SpannerException error, int attempt, long connectNanosLeft) {
    Kind kind = CallFailure.kindOf(error);
    if (kind == Kind.ADMIN_QUOTA) {
      return attempt < MAX_QUOTA_ATTEMPTS ? quotaBackoff.next(error) : null;
    }
    if (!mayPass(kind, error)) {
      return null;
    }
    boolean unreachable = kind == Kind.UNREACHABLE;
    Duration left =
        Duration.ofNanos(
            unreachable
                ? connectNanosLeft
                : firstFailure + Patience.OUTAGE_NANOS - scheduler.nanoTime());
    boolean quick = attempt == 1 && kind == Kind.INTERRUPTED && RetryDelay.of(error) == null;
    Duration pause = quick ? FIRST_PAUSE : backoff.next(error);
    if (pause.compareTo(left) <= 0) {
      return pause;
    }
    // The connect timeout ends with one last try.
    return unreachable && !left.isNegative() ? left : null;
  }

  private boolean mayPass(Kind kind, SpannerException error) {
    return switch (kind) {
      case INTERRUPTED -> true;
      // Nobody should wait to tidy up on a server that is gone.
      case UNREACHABLE -> method != Method.DELETE_SESSION;
      case OVERLOADED -> !method.isAdmin();
      // Only the server's own timeout has a cause; ours means that no time is left.
      default ->
          method.isAdmin()
              && error.code() == ErrorCode.DEADLINE_EXCEEDED
              && error.getCause() instanceof CallFailure;
    };
  }
}
