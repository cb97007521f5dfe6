package dev.crowfoot.internal.result;

import dev.crowfoot.AsyncRows;
import dev.crowfoot.Column;
import dev.crowfoot.Row;
import dev.crowfoot.internal.error.Errors;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicBoolean;

/** A cursor for a reader that does not wait. */
public final class RowPublisher implements AsyncRows {
  private final Cursor cursor;
  private final Executor callbacks;
  private final AtomicBoolean subscribed = new AtomicBoolean();

  /** Becomes the one reader of {@code cursor}, and signals on {@code callbacks}. */
  public RowPublisher(Cursor cursor, Executor callbacks) {
    this.cursor = cursor;
    this.callbacks = callbacks;
  }

  @Override
  public List<Column> columns() {
    return cursor.type().columns();
  }

  /** Reads the rows without a subscriber. {@code onReady} runs on the callbacks' executor. */
  public PolledRows poll(Runnable onReady) {
    if (!subscribed.compareAndSet(false, true)) {
      throw Errors.precondition("A result can be read only once.");
    }
    return new PolledRows(cursor, callbacks, onReady);
  }

  @Override
  public void subscribe(Flow.Subscriber<? super Row> subscriber) {
    Objects.requireNonNull(subscriber);
    if (subscribed.compareAndSet(false, true)) {
      new RowSubscription(cursor, callbacks, subscriber).start();
      return;
    }
    subscriber.onSubscribe(
        new Flow.Subscription() {
          @Override
          public void request(long rows) {}

          @Override
          public void cancel() {}
        });
    subscriber.onError(Errors.precondition("A result can be read only once."));
  }

  @Override
  public CompletableFuture<List<Row>> toList() {
    CompletableFuture<List<Row>> result = new CompletableFuture<>();
    subscribe(
        new Flow.Subscriber<>() {
          private final List<Row> rows = new ArrayList<>();

          @Override
          public void onSubscribe(Flow.Subscription subscription) {
            result.whenComplete(
                (list, error) -> {
                  if (result.isCancelled()) {
                    cursor.cancel();
                  } else if (error != null) {
                    subscription.cancel();
                  }
                });
            subscription.request(Long.MAX_VALUE);
          }

          @Override
          public void onNext(Row row) {
            rows.add(row);
          }

          @Override
          public void onError(Throwable error) {
            result.completeExceptionally(error);
          }

          @Override
          public void onComplete() {
            result.complete(rows);
          }
        });
    return result;
  }

  @Override
  public void cancel() {
    cursor.cancel();
  }

  @Override
  public void close() {
    cursor.close();
  }
}
