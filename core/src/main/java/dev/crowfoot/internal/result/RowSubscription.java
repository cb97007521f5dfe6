package dev.crowfoot.internal.result;

import dev.crowfoot.Row;
import dev.crowfoot.internal.concurrent.SerialContext;
import dev.crowfoot.internal.error.Errors;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Emits a cursor's rows as they are asked for. One task at a time signals the subscriber. */
final class RowSubscription implements Flow.Subscription, Runnable {
  private final Cursor cursor;
  private final Executor callbacks;
  private final AtomicLong demand = new AtomicLong();
  private final AtomicInteger wakeUps = new AtomicInteger();
  private volatile Flow.@Nullable Subscriber<? super Row> subscriber;
  private volatile boolean badRequest;

  private boolean greeted;
  private @Nullable Window window;
  private @Nullable CompletableFuture<@Nullable Window> awaited;

  RowSubscription(Cursor cursor, Executor callbacks, Flow.Subscriber<? super Row> subscriber) {
    this.cursor = cursor;
    // An executor that runs its tasks in place would otherwise deepen the stack with each one.
    SerialContext flat = new SerialContext();
    this.callbacks = task -> callbacks.execute(() -> flat.execute(task));
    this.subscriber = subscriber;
  }

  void start() {
    cursor.watch(this::wake);
    wake();
  }

  @Override
  public void request(long rows) {
    if (rows <= 0) {
      badRequest = true;
    } else {
      demand.accumulateAndGet(rows, (had, more) -> had + more < 0 ? Long.MAX_VALUE : had + more);
    }
    wake();
  }

  @Override
  public void cancel() {
    subscriber = null;
    cursor.close();
  }

  private void wake() {
    if (wakeUps.getAndIncrement() == 0) {
      callbacks.execute(this);
    }
  }

  @Override
  public void run() {
    int served = wakeUps.get();
    Flow.Subscriber<? super Row> target = subscriber;
    try {
      if (target != null) {
        emit(target);
      }
    } catch (RuntimeException | Error e) {
      // The subscriber threw. It must not be left waiting, nor the stream running.
      if (target != null && subscriber != null) {
        cancel();
        target.onError(e);
      }
    } finally {
      // A new task, not a loop, so that one long result cannot hold a shared thread.
      if (wakeUps.addAndGet(-served) != 0) {
        callbacks.execute(this);
      }
    }
  }

  private void emit(Flow.Subscriber<? super Row> target) {
    if (!greeted) {
      greeted = true;
      target.onSubscribe(this);
    }
    // Two turns let a small result's rows and its end go out in one task.
    for (int turn = 0; turn < 2 && subscriber != null; turn++) {
      if (badRequest) {
        throw new IllegalArgumentException("A non-positive subscription request breaks rule 3.9.");
      }
      if (!hasWindow(target) || !emitWindow(target)) {
        return;
      }
    }
    wake();
  }

  private boolean hasWindow(Flow.Subscriber<? super Row> target) {
    if (window != null) {
      return true;
    }
    if (awaited == null) {
      awaited = cursor.advance();
      if (!awaited.isDone()) {
        awaited.whenComplete((rows, error) -> wake());
      }
    }
    if (!awaited.isDone()) {
      return false;
    }
    try {
      window = awaited.join();
    } catch (CompletionException e) {
      subscriber = null;
      target.onError(Errors.from(e));
      return false;
    }
    awaited = null;
    if (window == null) {
      subscriber = null;
      target.onComplete();
    }
    return window != null;
  }

  /** Returns whether the window is used up. */
  private boolean emitWindow(Flow.Subscriber<? super Row> target) {
    Window rows = window;
    long wanted = demand.get();
    long sent = 0;
    while (rows != null && sent < wanted && subscriber != null) {
      int index = rows.take();
      if (index < 0) {
        break;
      }
      target.onNext(rows.block.row(index));
      sent++;
    }
    if (wanted != Long.MAX_VALUE) {
      demand.addAndGet(-sent);
    }
    if (rows != null && rows.hasRows()) {
      return false;
    }
    window = null;
    return true;
  }
}
