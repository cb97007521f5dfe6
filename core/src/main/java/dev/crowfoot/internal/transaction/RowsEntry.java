package dev.crowfoot.internal.transaction;

import dev.crowfoot.CommitResult;
import dev.crowfoot.ResultChangedException;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.concurrent.SerialContext;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.result.Cursor;
import dev.crowfoot.internal.result.RowDigest;
import dev.crowfoot.internal.row.RowBlock;
import dev.crowfoot.internal.row.RowType;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A request with rows: its columns, a hash of the rows handed out, and how it was seen to end. */
final class RowsEntry implements LogEntry, Cursor.Witness {
  /** What a result's reader and stream can ask of the transaction, at any time. */
  interface Listener {
    void onStreamFailure(SpannerException error);

    void onStarved();

    void onCancel(SpannerException why);
  }

  private final RowRequest request;
  private final Delivery delivery;
  private final Listener listener;
  private final RowDigest seen = new RowDigest();

  private @Nullable RowType type;
  private long count = -1;
  private boolean ended;
  private @Nullable SpannerException error;
  private @Nullable Cursor cursor;
  private @Nullable Rerun rerun;

  RowsEntry(RowRequest request, Delivery delivery, Listener listener) {
    this.request = request;
    this.delivery = delivery;
    this.listener = listener;
  }

  Outcome opened(Delivery.Fetched fetched, SerialContext context) {
    type = fetched.stream().type();
    count = countOf(fetched);
    cursor = delivery == Delivery.DISCARD ? null : new Cursor(fetched.rows(), context, this);
    Outcome outcome = new Outcome(cursor, fetched.stream(), CommitResult.NONE, null);
    fetched.stream().onFailure(listener::onStreamFailure);
    return outcome;
  }

  @Override
  public boolean failed() {
    return error != null;
  }

  @Override
  public boolean writes() {
    return request.isDml();
  }

  @Override
  public long bytes() {
    return request.size();
  }

  /** Returns the cursor while its reader may still want rows. */
  @Nullable Cursor openCursor() {
    return cursor != null && cursor.isOpen() ? cursor : null;
  }

  @Override
  public void onRows(RowBlock block, int from, int to) {
    seen.add(block, from, to);
  }

  @Override
  public void onEnd(@Nullable SpannerException cause) {
    ended = true;
    error = cause;
  }

  @Override
  public void onStarved() {
    listener.onStarved();
  }

  @Override
  public void onCancel(SpannerException why) {
    listener.onCancel(why);
  }

  /** Runs the request again as far as the caller has read. {@code scope} may outlive the replay. */
  CompletableFuture<Void> replay(Attempt attempt, Scope scope) {
    if (openCursor() != null) {
      scope.limit(request.settings.get(Settings.STATEMENT_TIMEOUT));
    }
    Rerun run = new Rerun();
    rerun = null;
    return attempt
        .fetch(request, delivery, scope, false)
        .thenCompose(run::catchUp)
        .handle(
            (reachedEnd, thrown) -> {
              SpannerException now = thrown == null ? null : Errors.from(thrown);
              if (now != null && !StatementErrors.isDefinite(now)) {
                throw now;
              }
              boolean endedNow = now != null || reachedEnd;
              if (endedNow != ended
                  || !StatementErrors.same(error, now)
                  || !run.digest.matches(seen)) {
                throw changed(now);
              }
              if (openCursor() != null) {
                rerun = run;
              } else {
                run.close();
              }
              return null;
            });
  }

  /** Passes on failures of the replayed stream, at once if it has already had one. */
  void watchRerun() {
    if (rerun != null && rerun.fetched != null) {
      rerun.fetched.stream().onFailure(listener::onStreamFailure);
    }
  }

  /** Lets the reader go on from the replayed stream. */
  void resume() {
    Rerun run = rerun;
    rerun = null;
    Cursor open = openCursor();
    if (run != null && run.fetched != null && open != null) {
      open.resume(run.block, run.from, run.fetched.rows());
    } else if (run != null) {
      run.close();
    }
  }

  private long countOf(Delivery.Fetched fetched) {
    return delivery == Delivery.STREAM ? -1 : fetched.stream().rowCount();
  }

  private ResultChangedException changed(@Nullable SpannerException cause) {
    return new ResultChangedException(request.text(), cause);
  }

  private final class Rerun {
    final RowDigest digest = new RowDigest();
    Delivery.@Nullable Fetched fetched;
    @Nullable RowBlock block;
    int from;

    /** Reads the rows that the caller has had, and returns whether the result ends there. */
    CompletableFuture<Boolean> catchUp(Delivery.Fetched opened) {
      fetched = opened;
      // With no columns the caller saw only an error, which may now come after the first message.
      if (type != null && (!type.equals(opened.stream().type()) || count != countOf(opened))) {
        throw changed(null);
      }
      if (!ended && seen.rows() == 0) {
        return CompletableFuture.completedFuture(false);
      }
      return opened
          .rows()
          .forEach(
              next -> {
                block = next;
                from = (int) Math.min(next.rows(), seen.rows() - digest.rows());
                digest.add(next, 0, from);
                // A caller who saw the end needs to see it again; a row past that point stops the
                // loop.
                return ended ? from == next.rows() : digest.rows() < seen.rows();
              });
    }

    void close() {
      if (fetched != null) {
        fetched.rows().close();
      }
    }
  }
}
