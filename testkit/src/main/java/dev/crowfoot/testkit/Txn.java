package dev.crowfoot.testkit;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import com.google.spanner.v1.CommitRequest;
import com.google.spanner.v1.CommitResponse;
import com.google.spanner.v1.Transaction;
import com.google.spanner.v1.TransactionOptions;
import io.grpc.StatusRuntimeException;
import java.util.TreeMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One transaction as its client sees it. {@link #locked} guards all that is not volatile. */
final class Txn {
  enum State {
    ACTIVE,
    COMMITTED,
    COMMIT_FAILED,
    ABORTED,
    ROLLED_BACK,
    INVALIDATED
  }

  /** A DML request and its first outcome, which a repeat gets again. */
  record Numbered(Message request, Supplier<?> outcome) {}

  final ByteString id;
  final SessionTable.Entry session;
  final TransactionOptions options;
  final Call origin;
  final Engine.Work work;
  final PrecommitTokens tokens;

  final TreeMap<Long, Numbered> numbered = new TreeMap<>();
  int statements;
  long rowsChanged;
  boolean sawLastStatement;
  @Nullable StatusRuntimeException doom;
  @Nullable CommitRequest deferredCommit;
  @Nullable Supplier<CommitResponse> commitOutcome;
  int endedByCall = Integer.MAX_VALUE;

  volatile State state = State.ACTIVE;
  volatile String firstSql = "";
  volatile long lastUsedNanos = System.nanoTime();
  volatile boolean abortInjected;

  /** The id has left for the client. */
  volatile boolean announced;

  /** The client has named the id, so it certainly has it. */
  volatile boolean claimed;

  /** The client owes it nothing more: it has asked for its end, or been told of it. */
  volatile boolean settled;

  private final ReentrantLock lock = new ReentrantLock();

  Txn(SessionTable.Entry session, TransactionOptions options, Call origin, Engine.Work work) {
    this.id = idFor(origin);
    this.session = session;
    this.options = options;
    this.origin = origin;
    this.work = work;
    this.tokens = new PrecommitTokens(id);
  }

  static ByteString idFor(Call origin) {
    return ByteString.copyFromUtf8("txn-" + origin.number());
  }

  <T> T locked(Supplier<T> action) {
    lock.lock();
    try {
      return action.get();
    } finally {
      lastUsedNanos = System.nanoTime();
      lock.unlock();
    }
  }

  boolean isBusy() {
    return lock.isLocked();
  }

  boolean isSingleUse() {
    return origin.facts().selector().hasSingleUse();
  }

  boolean usesTokens() {
    return options.hasReadWrite() && session.isMultiplexed() && !isSingleUse();
  }

  /** Frees its locks and moves it to a final state, unless it has one. */
  void end(State last) {
    locked(
        () -> {
          if (state == State.ACTIVE) {
            state = last;
            work.rollback();
          }
          return state;
        });
  }

  /** Ends it as aborted, in a way that leaves its client nothing to do. */
  void discard() {
    settled = true;
    end(State.ABORTED);
  }

  /** Returns the {@code Transaction} that the beginning call reports. */
  Transaction describe() {
    Transaction.Builder transaction = Transaction.newBuilder();
    if (options.getReadOnly().getReturnReadTimestamp()) {
      transaction.setReadTimestamp(work.readTimestamp());
    }
    return isSingleUse() ? transaction.build() : transaction.setId(id).build();
  }

  @Override
  public String toString() {
    return id.toStringUtf8() + ", begun by " + origin;
  }
}
