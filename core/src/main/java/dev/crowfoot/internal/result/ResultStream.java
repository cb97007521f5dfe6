package dev.crowfoot.internal.result;

import dev.crowfoot.Column;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.Backoff;
import dev.crowfoot.internal.concurrent.Cancellable;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.row.ResultMessage;
import dev.crowfoot.internal.row.RowAssembler;
import dev.crowfoot.internal.row.RowBlock;
import dev.crowfoot.internal.row.RowType;
import dev.crowfoot.internal.rpc.Failures;
import dev.crowfoot.internal.rpc.StreamCall;
import dev.crowfoot.internal.settings.SettingValues;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One streamed result under flow control, resumed across as many calls as it takes. */
public final class ResultStream implements BlockSource, StreamCall.Listener {
  /** How long a stream may keep breaking without getting any further before it gives up. */
  private static final long MAX_OUTAGE_NANOS = Duration.ofSeconds(30).toNanos();

  /**
   * A shorter idle timeout doubles up to this while it keeps firing: the server may be just slow.
   */
  private static final Duration MAX_GROWN_IDLE_TIMEOUT = Duration.ofSeconds(10);

  /** What a stream needs from its transaction. */
  public interface Owner {
    /** Encodes the request, naming the transaction as it stands now. */
    byte[] request(byte @Nullable [] resumeToken);

    /** Sees each message as it arrives, even one that is later discarded. */
    default void onMessage(ResultMessage message) {}

    /** Returns whether running the request again from its start would give the same rows. */
    default boolean canRestart() {
      return true;
    }

    /** Returns the error that readers get for one that ended the stream. */
    default SpannerException translate(SpannerException error) {
      return error;
    }

    /** Called once, when no call is in flight and none will follow. */
    default void onEnd(ResultStream stream) {}
  }

  private final StreamCall call;
  private final Scope scope;
  private final Owner owner;
  private final int prefetch;

  private final ResumeBuffer unconfirmed = new ResumeBuffer();
  private final ArrayDeque<RowBlock> ready = new ArrayDeque<>(2);
  private final CompletableFuture<ResultStream> opened = new CompletableFuture<>();

  private @Nullable RowType type;
  private @Nullable RowAssembler assembler;
  private List<Column> parameters = List.of();
  private long rowCount = -1;
  private byte @Nullable [] stats;

  private @Nullable CompletableFuture<@Nullable RowBlock> reader;
  private @Nullable Consumer<SpannerException> failureListener;
  private @Nullable SpannerException error;
  private boolean finished;

  private boolean callOpen;

  /** The request is running again from its start, and has not answered yet. */
  private boolean restarting;

  private int credit;
  private Duration idleTimeout;
  private long lastActivity;
  private @Nullable Cancellable idleTimer;
  private boolean stalled;
  private @Nullable Backoff backoff;
  private long outageStart;

  /** Prepares a stream; {@link #open} starts it. */
  public ResultStream(StreamCall call, Scope scope, SettingValues settings, Owner owner) {
    this.call = call;
    this.scope = scope;
    this.owner = owner;
    this.prefetch = settings.get(Settings.PREFETCH_CHUNKS);
    this.idleTimeout = settings.get(Settings.STREAM_IDLE_TIMEOUT);
  }

  /** Sends the request. The future completes when the first message is in. */
  public CompletableFuture<ResultStream> open() {
    send();
    return opened;
  }

  @Override
  public RowType type() {
    return Objects.requireNonNull(type);
  }

  /** Returns the parameter types that the server inferred. */
  public List<Column> parameters() {
    return parameters;
  }

  /** Returns the rows changed, once the stream has ended; -1 if it was not DML. */
  public long rowCount() {
    return rowCount;
  }

  /** Returns the encoded plan and statistics, once the stream has ended. */
  public byte @Nullable [] stats() {
    return stats;
  }

  /** Tells {@code listener} of a failure when it happens, ahead of the reader. Not of a close. */
  public void onFailure(Consumer<SpannerException> listener) {
    if (error != null) {
      listener.accept(error);
    } else {
      failureListener = listener;
    }
  }

  @Override
  public CompletableFuture<@Nullable RowBlock> next() {
    RowBlock block = ready.poll();
    topUpCredit();
    if (block != null || (finished && error == null)) {
      return CompletableFuture.completedFuture(block);
    }
    if (error != null) {
      return CompletableFuture.failedFuture(error);
    }
    reader = new CompletableFuture<>();
    return reader;
  }

  @Override
  public void close() {
    if (finished) {
      ready.clear();
    } else {
      abort(Errors.cancelled("The result was closed."));
    }
  }

  /** Drops the rows and ends the stream with {@code why}, without telling the failure listener. */
  public void abort(SpannerException why) {
    failureListener = null;
    ready.clear();
    unconfirmed.discard();
    if (finished) {
      error = why;
    } else {
      stop(why);
    }
  }

  @Override
  public void onMessage(byte[] bytes) {
    credit--;
    lastActivity = scope.scheduler().nanoTime();
    try {
      ResultMessage message = ResultMessage.partial(bytes);
      // Even a stream that was given up may bring the id of a transaction to roll back.
      owner.onMessage(message);
      if (finished) {
        return;
      }
      if (isOvertaken()) {
        throw brokenOff();
      }
      restarting = false;
      readMetadata(message);
      if (message.last()) {
        call.answered();
        unconfirmed.add(message);
        succeed();
      } else {
        if (unconfirmed.add(message)) {
          backoff = null;
          release();
        }
        topUpCredit();
        wakeReader();
      }
    } catch (RuntimeException | Error e) {
      stop(Errors.from(e));
    }
  }

  @Override
  public void onClose(@Nullable SpannerException cause) {
    callOpen = false;
    cancelIdleTimer();
    if (!finished && cause != null && (stalled || Failures.isResumable(cause)) && resume(cause)) {
      return;
    }
    end(cause);
  }

  private void send() {
    SpannerException stopped = scope.stopped();
    if (finished || stopped != null) {
      end(stopped);
      return;
    }
    byte[] token = unconfirmed.token();
    restarting = token == null && backoff != null;
    if (isOvertaken()) {
      // Not through the owner's translate: the server has aborted nothing.
      owner.onEnd(this);
      finish(brokenOff());
      return;
    }
    byte[] request;
    try {
      request = owner.request(token);
    } catch (RuntimeException | Error e) {
      end(Errors.from(e));
      return;
    }
    callOpen = true;
    stalled = false;
    credit = prefetch;
    lastActivity = scope.scheduler().nanoTime();
    watchForSilence(idleTimeout);
    call.start(request, credit, this);
  }

  /** A write that was sent before the restart answered may have reached the server ahead of it. */
  private boolean isOvertaken() {
    return restarting && !owner.canRestart();
  }

  private static SpannerException brokenOff() {
    return new SpannerException(ErrorCode.ABORTED, "A result broke off and cannot be resumed.");
  }

  private boolean resume(SpannerException cause) {
    long now = scope.scheduler().nanoTime();
    if (backoff == null) {
      backoff = Backoff.afterStreamBreak(scope.scheduler());
      outageStart = now;
    }
    if (!unconfirmed.isResumable() || now - outageStart > MAX_OUTAGE_NANOS) {
      return false;
    }
    unconfirmed.discard();
    scope
        .sleep(backoff.next(cause))
        .whenComplete(
            (ignored, stopped) -> {
              if (stopped == null) {
                send();
              } else {
                end(Errors.from(stopped));
              }
            });
    return true;
  }

  private void end(@Nullable SpannerException cause) {
    SpannerException failure = finished || cause == null ? null : owner.translate(cause);
    if (failure != null
        && failure.code() != ErrorCode.ABORTED
        && scope.stopped() == null
        && isOvertaken()) {
      failure = brokenOff();
    }
    // First, so that a reader who sees the end finds the session free for its next statement.
    owner.onEnd(this);
    if (finished) {
      return;
    }
    try {
      if (failure == null) {
        succeed();
        return;
      }
      // No resume follows, so the rows ahead of the error cannot be repeated.
      release();
    } catch (RuntimeException | Error e) {
      failure = failure == null ? Errors.from(e) : failure;
    }
    finish(failure);
  }

  private void stop(SpannerException why) {
    if (callOpen) {
      call.cancel(why);
    }
    if (!finished) {
      finish(why);
    }
  }

  private void succeed() {
    if (assembler == null) {
      throw Errors.malformed("A result ended before it named its columns.");
    }
    release();
    assembler.finish();
    finish(null);
  }

  private void finish(@Nullable SpannerException failure) {
    finished = true;
    error = failure;
    if (failure != null) {
      opened.completeExceptionally(failure);
      if (failureListener != null) {
        failureListener.accept(failure);
      }
    }
    wakeReader();
  }

  private void readMetadata(ResultMessage message) {
    RowType declared = message.rowType();
    if (type == null) {
      // DML without rows may come with no row type at all.
      type = declared == null ? RowType.of(List.of()) : declared;
      assembler = new RowAssembler(type);
      parameters = message.undeclaredParameters();
    } else if (declared != null && unconfirmed.token() == null && !declared.equals(type)) {
      throw Errors.precondition("The columns of a result changed while it was being restarted.");
    }
  }

  private void release() {
    for (ResultMessage message = unconfirmed.release();
        message != null;
        message = unconfirmed.release()) {
      Objects.requireNonNull(assembler).add(message, ready);
      if (message.rowCountExact() >= 0) {
        rowCount = message.rowCountExact();
      } else if (message.rowCountLowerBound() >= 0) {
        rowCount = Math.max(rowCount, 0) + message.rowCountLowerBound();
      }
      byte[] newStats = message.stats();
      stats = newStats == null ? stats : newStats;
    }
  }

  private void wakeReader() {
    opened.complete(this);
    CompletableFuture<@Nullable RowBlock> waiting = reader;
    if (waiting == null || (ready.isEmpty() && !finished)) {
      return;
    }
    reader = null;
    RowBlock block = ready.poll();
    topUpCredit();
    if (block == null && error != null) {
      waiting.completeExceptionally(error);
    } else {
      waiting.complete(block);
    }
  }

  private void topUpCredit() {
    int wanted = prefetch - ready.size() - credit;
    if (callOpen && !finished && wanted > 0 && credit <= prefetch / 2) {
      if (credit == 0) {
        lastActivity = scope.scheduler().nanoTime();
      }
      credit += wanted;
      call.request(wanted);
    }
  }

  private void watchForSilence(Duration delay) {
    if (!idleTimeout.isZero()) {
      idleTimer =
          scope.scheduler().schedule(delay, () -> scope.context().execute(this::checkSilence));
    }
  }

  private void checkSilence() {
    if (!callOpen) {
      return;
    }
    cancelIdleTimer();
    // Without credit the reader is the slow one, not the server.
    Duration silence =
        credit == 0 ? Duration.ZERO : Duration.ofNanos(scope.scheduler().nanoTime() - lastActivity);
    if (silence.compareTo(idleTimeout) < 0) {
      watchForSilence(idleTimeout.minus(silence));
    } else {
      stalled = true;
      call.cancel(
          new SpannerException(
              ErrorCode.UNAVAILABLE,
              "A result sent nothing for " + idleTimeout.toMillis() + " ms."));
      if (idleTimeout.compareTo(MAX_GROWN_IDLE_TIMEOUT) < 0) {
        idleTimeout = Collections.min(List.of(idleTimeout.multipliedBy(2), MAX_GROWN_IDLE_TIMEOUT));
      }
    }
  }

  private void cancelIdleTimer() {
    if (idleTimer != null) {
      idleTimer.cancel();
      idleTimer = null;
    }
  }
}
