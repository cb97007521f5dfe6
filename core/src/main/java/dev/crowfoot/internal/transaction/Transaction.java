package dev.crowfoot.internal.transaction;

import dev.crowfoot.CommitResult;
import dev.crowfoot.SpannerException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A unit of work that lasts until a commit or a rollback. */
public interface Transaction extends UnitOfWork {
  /** A point that a transaction can come back to. */
  record Mark(int statements, int mutations) {
    /** The point before any work. */
    public static final Mark START = new Mark(0, 0);
  }

  /** Returns the error that statements now get, if the transaction has failed by itself. */
  @Nullable SpannerException failure();

  /** Ends the transaction because of an error that its connection found. */
  void abandon(SpannerException cause);

  /** Returns the present point. */
  Mark mark();

  /** Undoes the work since {@code mark}. The results opened since then have been closed. */
  CompletableFuture<Void> rollbackTo(Mark mark);

  /** Ends the transaction, whatever the outcome. Its results have been closed. */
  CompletableFuture<CommitResult> commit(Execution execution);

  /** Ends the transaction. It never fails, and a second call gives the same wait. */
  CompletableFuture<Void> rollback();
}
