package dev.crowfoot.testkit;

import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Something that goes wrong with one call. Immutable. */
public final class Fault {
  enum Kind {
    FAIL,
    CUT,
    STALL,
    DELAY,
    OMIT_TRANSACTION_ID,
    COMMIT_RETRY,
    EXPIRE_SESSION,
    BATCH_FAILS,
    DDL_FAILS,
    SLOW_DDL,
    REWRITE
  }

  /** The absence of a fault. */
  static final Fault NONE = delay(Duration.ZERO);

  final Kind kind;
  final int position;
  final StatusCode code;
  final @Nullable Duration delay;
  final List<String> rivalSql;
  final @Nullable Runnable action;
  final UnaryOperator<Object> rewriter;
  private final String message;

  private Fault(
      Kind kind,
      int position,
      StatusCode code,
      String message,
      @Nullable Duration delay,
      List<String> rivalSql,
      @Nullable Runnable action,
      UnaryOperator<Object> rewriter) {
    if (position < 0) {
      throw new IllegalArgumentException(
          "A position is counted from 0, so it cannot be " + position + ".");
    }
    this.kind = kind;
    this.position = position;
    this.code = code;
    this.message = message;
    this.delay = delay;
    this.rivalSql = rivalSql;
    this.action = action;
    this.rewriter = rewriter;
  }

  /** Fails the call before its work. */
  public static Fault fail(StatusCode code) {
    return of(Kind.FAIL, 0, code);
  }

  /** Aborts the call's transaction before the work, with a retry delay of 1 ms. */
  public static Fault abort() {
    return fail(StatusCode.ABORTED);
  }

  /** Does the work, then fails the call in place of its reply. */
  public static Fault failAfter(StatusCode code) {
    return cutAt(0, code);
  }

  /** Does the work, then answers UNAVAILABLE. */
  public static Fault loseReply() {
    return failAfter(StatusCode.UNAVAILABLE);
  }

  /** Breaks a stream with UNAVAILABLE after so many messages, or at its end if it has fewer. */
  public static Fault cutAt(int messages) {
    return cutAt(messages, StatusCode.UNAVAILABLE);
  }

  /** Like {@link #cutAt(int)}, with any status. */
  public static Fault cutAt(int messages, StatusCode code) {
    return of(Kind.CUT, messages, code);
  }

  /** Does the work, sends so many messages, and then nothing until the client gives up. */
  public static Fault stallAt(int messages) {
    return of(Kind.STALL, messages, StatusCode.OK);
  }

  /** Waits before the work. */
  public static Fault delay(Duration delay) {
    return of(Kind.DELAY, 0, StatusCode.OK).withRetryDelay(delay);
  }

  /** Answers a statement that begins a transaction, but leaves out the transaction's id. */
  public static Fault omitTransactionId() {
    return of(Kind.OMIT_TRANSACTION_ID, 0, StatusCode.OK);
  }

  /** Answers a commit on a multiplexed session with a precommit token, to ask for it again. */
  public static Fault commitRetry() {
    return of(Kind.COMMIT_RETRY, 0, StatusCode.OK);
  }

  /** Forgets the call's session, and rolls back its transactions, before the work. */
  public static Fault expireSession() {
    return of(Kind.EXPIRE_SESSION, 0, StatusCode.NOT_FOUND);
  }

  /**
   * Fails the statement of a DML batch, or the group of a BatchWrite, that has this index from 0.
   * The call succeeds, and the error is in its reply's status.
   */
  public static Fault batchFailsAt(int index, StatusCode code) {
    return of(Kind.BATCH_FAILS, index, code);
  }

  /** Applies so many statements of a DDL batch, then fails its operation. */
  public static Fault ddlFailsAt(int applied) {
    return of(Kind.DDL_FAILS, applied, StatusCode.FAILED_PRECONDITION);
  }

  /** Finishes a DDL batch only at this poll of its operation. Until then it can be cancelled. */
  public static Fault slowDdl(int polls) {
    return of(Kind.SLOW_DDL, polls, StatusCode.OK);
  }

  /**
   * Passes each reply of this protobuf class through a function, to send what Spanner would not.
   */
  public static <T> Fault rewrite(Class<T> type, UnaryOperator<T> change) {
    return new Fault(
        Kind.REWRITE,
        0,
        StatusCode.OK,
        "",
        null,
        List.of(),
        null,
        reply -> type.isInstance(reply) ? change.apply(type.cast(reply)) : reply);
  }

  /** Sets the error's message. */
  public Fault withMessage(String text) {
    return new Fault(kind, position, code, text, delay, rivalSql, action, rewriter);
  }

  /** Sets the delay that the error asks the client to wait for. */
  public Fault withRetryDelay(Duration retryDelay) {
    return new Fault(kind, position, code, message, retryDelay, rivalSql, action, rewriter);
  }

  /** Commits this DML as a rival, after the error has struck and before the client hears of it. */
  public Fault thenCommit(String... dml) {
    return new Fault(kind, position, code, message, delay, List.of(dml), action, rewriter);
  }

  /** Runs an action after the error has struck and before the client hears of it. */
  public Fault then(Runnable next) {
    return new Fault(kind, position, code, message, delay, rivalSql, next, rewriter);
  }

  @Override
  public String toString() {
    return switch (kind) {
      case FAIL -> "fail(" + code + ")";
      case CUT -> "cutAt(" + position + ", " + code + ")";
      case STALL -> "stallAt(" + position + ")";
      case DELAY -> "delay(" + delay + ")";
      case OMIT_TRANSACTION_ID -> "omitTransactionId()";
      case COMMIT_RETRY -> "commitRetry()";
      case EXPIRE_SESSION -> "expireSession()";
      case BATCH_FAILS -> "batchFailsAt(" + position + ", " + code + ")";
      case DDL_FAILS -> "ddlFailsAt(" + position + ")";
      case SLOW_DDL -> "slowDdl(" + position + ")";
      case REWRITE -> "rewrite()";
    };
  }

  StatusRuntimeException error() {
    return delay == null
        ? Statuses.error(code, message)
        : Statuses.retryAfter(code, message, delay);
  }

  private static Fault of(Kind kind, int position, StatusCode code) {
    boolean aborts = code == StatusCode.ABORTED;
    return new Fault(
        kind,
        position,
        code,
        aborts ? "Transaction was aborted." : "Injected " + code + ".",
        aborts ? Duration.ofMillis(1) : null,
        List.of(),
        null,
        UnaryOperator.identity());
  }
}
