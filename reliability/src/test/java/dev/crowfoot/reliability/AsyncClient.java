package dev.crowfoot.reliability;

import dev.crowfoot.AsyncConnection;
import dev.crowfoot.AsyncOperations;
import dev.crowfoot.AsyncRows;
import dev.crowfoot.Connection;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Row;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;

/** The async API. It waits for every future, so one that never completes is found. */
final class AsyncClient implements Client {
  private final AsyncConnection connection;
  private final List<CompletableFuture<?>> pending = new CopyOnWriteArrayList<>();
  private final Random random;
  private volatile AsyncRows lastRows;

  AsyncClient(Connection connection, long seed) {
    this.connection = connection.async();
    this.random = new Random(seed);
  }

  void inRunner(Function<AsyncOperations, CompletionStage<?>> work) {
    await(
        track(
            connection.transaction(operations -> work.apply(operations).thenApply(done -> true))));
  }

  @Override
  public Cursor query(Sql sql) {
    AsyncRows rows =
        await(
            track(
                sql.read() == null
                    ? connection.query(sql.statement().mayFail())
                    : connection.read(sql.read().mayFail())));
    lastRows = rows;
    OneByOne cursor = new OneByOne(rows);
    rows.subscribe(cursor);
    return cursor;
  }

  @Override
  public long update(Sql sql) {
    return await(track(connection.update(sql.statement().mayFail())));
  }

  @Override
  public long[] batch(List<Sql> statements) {
    return await(track(connection.batch(statements.stream().map(Sql::statement).toList())));
  }

  @Override
  public void write(List<Put> puts) {
    await(track(connection.write(Put.mutations(puts))));
  }

  @Override
  public void begin(boolean readOnly) {
    await(track(connection.begin(Settings.READ_ONLY.to(readOnly))));
  }

  @Override
  public void commit() {
    await(track(connection.commit()));
  }

  @Override
  public void rollback() {
    if (await(connection.state()).inTransaction()) {
      await(connection.rollback());
    }
  }

  @Override
  public long[] updateAndCommit(boolean begin, List<Sql> updates) {
    List<CompletableFuture<?>> all = new ArrayList<>();
    if (begin) {
      all.add(track(connection.begin()));
    }
    List<CompletableFuture<Long>> counts =
        updates.stream().map(sql -> track(connection.update(sql.statement()))).toList();
    all.addAll(counts);
    CompletableFuture<?> commit = track(connection.commit());
    all.forEach(future -> await(future.handle((value, error) -> true)));
    await(commit);
    if (all.stream().anyMatch(CompletableFuture::isCompletedExceptionally)) {
      throw new AssertionError("The commit succeeded behind a failure: " + all);
    }
    return counts.stream().mapToLong(CompletableFuture::join).toArray();
  }

  /** Cancels any one future that is not done, whether it is running or queued. */
  @Override
  public void cancel() {
    List<CompletableFuture<?>> open = List.copyOf(pending);
    if (!open.isEmpty()) {
      open.get(random.nextInt(open.size())).cancel(true);
    } else if (lastRows != null) {
      lastRows.cancel();
    }
  }

  @Override
  public void close() {
    await(connection.close());
  }

  private <T> CompletableFuture<T> track(CompletableFuture<T> future) {
    pending.add(future);
    future.whenComplete((value, error) -> pending.remove(future));
    return future;
  }

  private static <T> T await(CompletableFuture<T> future) {
    try {
      return future.get(Round.HANG_LIMIT.toSeconds(), TimeUnit.SECONDS);
    } catch (CancellationException e) {
      throw new SpannerException(ErrorCode.CANCELLED, "The future was cancelled.", e);
    } catch (ExecutionException e) {
      throw failure(e.getCause());
    } catch (TimeoutException | InterruptedException e) {
      throw new AssertionError("A future never completed.", e);
    }
  }

  private static SpannerException failure(Throwable cause) {
    if (cause instanceof SpannerException error) {
      return error;
    }
    throw new AssertionError("A failure that is not a SpannerException: " + cause, cause);
  }

  /** Asks for each row only when it is wanted, so that the result stays open in between. */
  private static final class OneByOne implements Cursor, Flow.Subscriber<Row> {
    private final AsyncRows rows;
    private final CompletableFuture<Flow.Subscription> subscription = new CompletableFuture<>();
    private final BlockingQueue<Object> signals = new LinkedBlockingQueue<>();
    private boolean ended;

    OneByOne(AsyncRows rows) {
      this.rows = rows;
    }

    @Override
    public List<String> next() {
      if (ended) {
        return null;
      }
      await(subscription).request(1);
      Object signal;
      try {
        signal = signals.poll(Round.HANG_LIMIT.toSeconds(), TimeUnit.SECONDS);
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
      if (signal == null) {
        throw new AssertionError("A subscriber was never answered.");
      }
      if (signal instanceof Throwable error) {
        throw failure(error);
      }
      ended = !(signal instanceof Row);
      return ended ? null : Cursor.text((Row) signal);
    }

    @Override
    public void close() {
      rows.close();
    }

    @Override
    public void onSubscribe(Flow.Subscription given) {
      subscription.complete(given);
    }

    @Override
    public void onNext(Row row) {
      signals.add(row);
    }

    @Override
    public void onError(Throwable error) {
      signals.add(error);
    }

    @Override
    public void onComplete() {
      signals.add("end");
    }
  }
}
