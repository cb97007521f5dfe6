package dev.crowfoot.internal.concurrent;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The life of one piece of work: its context, its deadline, and whether it was stopped. It is used
 * only inside its context, and whatever takes a scope answers inside that context too.
 */
public final class Scope {
  /** What {@link #remainingNanos} gives when there is no deadline. */
  public static final long UNLIMITED = Long.MAX_VALUE;

  private final SerialContext context;
  private final Scheduler scheduler;
  private boolean limited;
  private long deadline;
  private @Nullable SpannerException stop;
  private @Nullable List<Consumer<SpannerException>> listeners;

  /** Creates a scope with no deadline. */
  public Scope(SerialContext context, Scheduler scheduler) {
    this.context = context;
    this.scheduler = scheduler;
  }

  /** Returns the context that the work runs in. */
  public SerialContext context() {
    return context;
  }

  /** Returns the clock that the deadline is on. */
  public Scheduler scheduler() {
    return scheduler;
  }

  /** Brings the deadline forward to {@code timeout} from now. Zero means no timeout. */
  public Scope limit(Duration timeout) {
    return timeout.isZero() ? this : limitTo(scheduler.nanoTime() + Scheduler.nanos(timeout));
  }

  /** Brings the deadline forward to a time on the scheduler's clock. */
  public Scope limitTo(long nanoTime) {
    if (!limited || nanoTime - deadline < 0) {
      limited = true;
      deadline = nanoTime;
    }
    return this;
  }

  /** Returns an action that brings back the present deadline, for work that outlives a part. */
  public Runnable saveDeadline() {
    boolean wasLimited = limited;
    long was = deadline;
    return () -> {
      limited = wasLimited;
      deadline = was;
    };
  }

  /** Returns the time left, which may be negative, or {@link #UNLIMITED}. */
  public long remainingNanos() {
    return limited ? deadline - scheduler.nanoTime() : UNLIMITED;
  }

  /** Returns why the work may not go on: a stop or the deadline. Null if it may. */
  public @Nullable SpannerException stopped() {
    return stop == null && remainingNanos() <= 0 ? timeoutError() : stop;
  }

  /** Ends the work with {@code why}. Only the first call counts. */
  public void stop(SpannerException why) {
    if (stop != null) {
      return;
    }
    stop = why;
    List<Consumer<SpannerException>> told = listeners;
    listeners = null;
    if (told != null) {
      told.forEach(listener -> listener.accept(why));
    }
  }

  /** Tells {@code listener} of a stop, at once if there has been one. Not of the deadline. */
  public Cancellable onStop(Consumer<SpannerException> listener) {
    if (stop != null) {
      listener.accept(stop);
      return () -> {};
    }
    if (listeners == null) {
      listeners = new ArrayList<>(2);
    }
    listeners.add(listener);
    return () -> {
      if (listeners != null) {
        listeners.remove(listener);
      }
    };
  }

  /** Waits for {@code delay}. A stop or the deadline ends the wait with its error. */
  public CompletableFuture<Void> sleep(Duration delay) {
    CompletableFuture<Void> elapsed = new CompletableFuture<>();
    Cancellable timer = scheduler.schedule(delay, () -> elapsed.complete(null));
    return await(elapsed).whenComplete((ignored, error) -> timer.cancel());
  }

  /**
   * Brings the outcome of a future from any thread into the context. A stop or the deadline ends
   * the wait with its error, and leaves {@code outside} running.
   */
  public <T> CompletableFuture<T> await(CompletableFuture<T> outside) {
    SpannerException stopped = stopped();
    if (stopped != null) {
      return CompletableFuture.failedFuture(stopped);
    }
    if (outside.isDone()) {
      return outside;
    }
    CompletableFuture<T> inside = new CompletableFuture<>();
    Cancellable listener = onStop(inside::completeExceptionally);
    Cancellable timer =
        limited
            ? scheduler.schedule(
                Duration.ofNanos(remainingNanos()),
                () -> context.execute(() -> inside.completeExceptionally(timeoutError())))
            : () -> {};
    outside.whenComplete(
        (value, error) ->
            context.execute(
                () -> {
                  if (error == null) {
                    inside.complete(value);
                  } else {
                    inside.completeExceptionally(Errors.unwrap(error));
                  }
                }));
    return inside.whenComplete(
        (value, error) -> {
          listener.cancel();
          timer.cancel();
        });
  }

  /** Returns the error for a deadline that has passed. */
  public static SpannerException timeoutError() {
    return new SpannerException(
        ErrorCode.DEADLINE_EXCEEDED, "The timeout passed before the work was done.");
  }
}
