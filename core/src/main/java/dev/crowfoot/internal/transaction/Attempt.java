package dev.crowfoot.internal.transaction;

import com.google.spanner.v1.ExecuteBatchDmlResponse;
import com.google.spanner.v1.RollbackRequest;
import dev.crowfoot.CommitResult;
import dev.crowfoot.CommitUnknownException;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.concurrent.SerialContext;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.result.ResultStream;
import dev.crowfoot.internal.row.ResultMessage;
import dev.crowfoot.internal.rpc.Failures;
import dev.crowfoot.internal.rpc.Method;
import dev.crowfoot.internal.session.Lease;
import dev.crowfoot.internal.session.Purpose;
import dev.crowfoot.internal.settings.SettingValues;
import dev.crowfoot.internal.wire.WireReader;
import dev.crowfoot.internal.wire.WireWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One read/write transaction on the server. Its first call carries the begin, and the caller makes
 * no second call before that one has answered. An id that arrives is committed or rolled back.
 *
 * <p>Every failure that wrote nothing and calls for a new attempt comes out as ABORTED.
 */
final class Attempt {
  /** What has become of the transaction on the server. */
  enum Fate {
    OPEN,
    COMMITTED,
    ROLLED_BACK,
    ABORTED,
    SESSION_LOST
  }

  private static final Duration ROLLBACK_TIMEOUT = Duration.ofSeconds(10);

  private final Backend backend;
  private final SerialContext context;
  private final Lease lease;
  private final byte[] options;
  private final String tag;
  private final PrecommitToken token = new PrecommitToken();
  private final List<ResultStream> streams = new ArrayList<>();

  private Fate fate = Fate.OPEN;
  private boolean abandoned;
  private CompletableFuture<Void> rollback = Futures.done();
  private byte @Nullable [] id;
  private byte[] selector;
  private long seqno;
  private long lastWrite;
  private boolean hasResult;

  Attempt(
      Backend backend,
      SerialContext context,
      Lease lease,
      SettingValues settings,
      byte @Nullable [] abortedId) {
    this.backend = backend;
    this.context = context;
    this.lease = lease;
    this.options = Selectors.readWrite(settings, lease.multiplexed() ? abortedId : null);
    this.tag = settings.get(Settings.TRANSACTION_TAG);
    this.selector = Selectors.begin(options);
  }

  byte @Nullable [] id() {
    return id;
  }

  Fate fate() {
    return fate;
  }

  CompletableFuture<Void> begin(Scope scope, byte @Nullable [] mutationKey) {
    return call(
            Method.BEGIN_TRANSACTION,
            Begun.request(lease, options, tag, mutationKey),
            scope,
            reply -> {
              Begun begun = Begun.read(new WireReader(reply));
              adopt(begun.id());
              token.offer(begun.precommitToken());
              return begun;
            })
        .thenAccept(begun -> {});
  }

  CompletableFuture<Delivery.Fetched> fetch(
      RowRequest request, Delivery delivery, Scope scope, boolean last) {
    if (abandoned) {
      return CompletableFuture.failedFuture(givenUp());
    }
    seqno++;
    boolean writes = request.isDml() && !request.isPlan();
    if (writes) {
      lastWrite = seqno;
    }
    ResultStream stream =
        new ResultStream(
            backend.rpc.stream(request.method(), lease.route(true), scope),
            scope,
            request.settings,
            new StreamOwner(request, seqno, last));
    lease.retain();
    streams.add(stream);
    CompletableFuture<Delivery.Fetched> fetched = stream.open().thenCompose(delivery::receive);
    // The count comes with the last message, so a result without one was cut short.
    return writes
        ? fetched.thenApply(
            whole -> {
              checkCount(stream.rowCount());
              return whole;
            })
        : fetched;
  }

  /** Runs DML. A definite error is part of the result; any other fails the future. */
  CompletableFuture<Counts> update(
      List<Sql> statements, boolean asBatch, Scope scope, boolean last) {
    lastWrite = ++seqno;
    Envelope envelope = envelope(seqno, last);
    CompletableFuture<Counts> counts =
        asBatch
            ? call(
                Method.EXECUTE_BATCH_DML,
                Sql.encodeBatch(statements, envelope),
                scope,
                reply -> readBatch(reply, statements.size()))
            : call(
                Method.EXECUTE_SQL,
                statements.get(0).encode(envelope, null),
                scope,
                reply -> Counts.of(readCount(reply, 0, reply.length)));
    return counts.exceptionally(
        thrown -> {
          SpannerException error = Errors.from(thrown);
          if (!StatementErrors.isDefinite(error)) {
            throw error;
          }
          return Counts.refused(error);
        });
  }

  /** Runs {@code SELECT 1}, which keeps the transaction alive and earns a precommit token. */
  CompletableFuture<ResultMessage> touch(SettingValues settings, Scope scope) {
    byte[] request = Sql.internal("SELECT 1", settings).encode(envelope(++seqno, false), null);
    return call(
        Method.EXECUTE_SQL,
        request,
        scope,
        reply -> accept(ResultMessage.whole(reply, 0, reply.length)));
  }

  CompletableFuture<CommitResult> commit(MutationBuffer mutations, Execution execution) {
    Scope scope = execution.scope();
    CompletableFuture<?> ready = Futures.done();
    if (id == null && !execution.settings().get(Settings.AT_LEAST_ONCE)) {
      ready = begin(scope, lease.multiplexed() ? mutations.key() : null);
    } else if (id != null && lease.multiplexed() && !hasResult && token.latest() == null) {
      ready = touch(SettingValues.DEFAULTS, scope);
    }
    return ready.thenCompose(ignored -> sendCommit(mutations, execution));
  }

  /**
   * Gives the attempt up: its streams end, and every call that is open or still to come fails.
   *
   * @return the rollback, if one is needed. It never fails.
   */
  CompletableFuture<Void> abandon() {
    if (!abandoned) {
      abandoned = true;
      if (!streams.isEmpty()) {
        SpannerException why = givenUp();
        List.copyOf(streams).forEach(stream -> stream.abort(why));
      }
      rollBack();
    }
    return rollback;
  }

  private CompletableFuture<CommitResult> sendCommit(
      MutationBuffer mutations, Execution execution) {
    if (abandoned) {
      throw givenUp();
    }
    Commit commit =
        id == null
            ? Commit.singleUse(backend.rpc, lease, execution, tag, options)
            : Commit.byId(backend.rpc, lease, execution, tag, id);
    return commit
        .send(mutations, token.latest())
        .handle(
            (result, thrown) -> {
              if (thrown == null) {
                fate = Fate.COMMITTED;
                return result;
              }
              SpannerException error = Errors.from(thrown);
              if (error instanceof CommitUnknownException
                  && error.getCause() instanceof SpannerException cause) {
                // Only for what it says about the session: the outcome stays unknown.
                translate(cause);
                throw error;
              }
              throw translate(error);
            });
  }

  private <T> CompletableFuture<T> call(
      Method method, byte[] request, Scope scope, Function<byte[], T> reader) {
    if (abandoned) {
      return CompletableFuture.failedFuture(givenUp());
    }
    // The hold lets an id that comes after the attempt was given up still be rolled back.
    lease.retain();
    return backend
        .rpc
        .unary(method, lease.route(true), request, scope)
        .start()
        .handle(
            (reply, thrown) -> {
              try {
                if (thrown != null) {
                  throw translate(Errors.from(thrown));
                }
                T result = reader.apply(reply);
                if (abandoned) {
                  throw givenUp();
                }
                return result;
              } finally {
                lease.release();
              }
            });
  }

  private Counts readBatch(byte[] reply, int statements) {
    long[] counts = new long[statements];
    int done = 0;
    SpannerException error = null;
    for (WireReader in = new WireReader(reply); in.next(); ) {
      if (in.field() == ExecuteBatchDmlResponse.RESULT_SETS_FIELD_NUMBER) {
        long count = readCount(reply, in.start(), in.end());
        if (done < statements) {
          counts[done] = count;
        }
        done++;
      } else if (in.field() == ExecuteBatchDmlResponse.PRECOMMIT_TOKEN_FIELD_NUMBER) {
        token.offer(in.bytes());
      } else if (in.field() == ExecuteBatchDmlResponse.STATUS_FIELD_NUMBER
          && Failures.statusCode(reply, in.start(), in.end()) != 0) {
        error = Failures.fromStatus(reply, in.start(), in.end());
      }
    }
    error = error == null ? null : translate(error);
    if (error != null && !StatementErrors.isDefinite(error)) {
      throw error;
    }
    if (error == null ? done != statements : done >= statements) {
      throw Errors.malformed(
          "Spanner gave " + done + " results for a batch of " + statements + ".");
    }
    return new Counts(
        error == null ? counts : Arrays.copyOf(counts, done), error, false, CommitResult.NONE);
  }

  private long readCount(byte[] reply, int from, int to) {
    return checkCount(accept(ResultMessage.whole(reply, from, to)).rowCountExact());
  }

  private static long checkCount(long count) {
    if (count < 0) {
      throw Errors.malformed("Spanner gave no row count for a DML statement.");
    }
    return count;
  }

  private ResultMessage accept(ResultMessage message) {
    if (id == null) {
      adopt(Begun.required(message.transactionId()));
    }
    token.offer(message.precommitToken());
    hasResult = true;
    return message;
  }

  private void adopt(byte[] newId) {
    id = newId;
    selector = Selectors.byId(newId);
    if (abandoned) {
      rollBack();
    }
  }

  private SpannerException translate(SpannerException error) {
    if (SessionLoss.needsAnother(
        backend, lease, Purpose.READ_WRITE, SessionLoss.note(lease, error))) {
      fate = Fate.SESSION_LOST;
      return new SpannerException(
          ErrorCode.ABORTED, "The transaction lost its session. " + error.detail(), error);
    }
    if (StatementErrors.isAbort(error)) {
      fate = fate == Fate.OPEN ? Fate.ABORTED : fate;
      return error;
    }
    if (id == null
        && error.code() == ErrorCode.CANCELLED
        && error.detail().contains("invalidated by a later transaction")) {
      return new SpannerException(ErrorCode.ABORTED, error.detail(), error);
    }
    // Our own rollback may have caused it, so it says nothing about the statement.
    return abandoned ? givenUp() : error;
  }

  private void rollBack() {
    if (id == null || fate != Fate.OPEN) {
      return;
    }
    fate = Fate.ROLLED_BACK;
    byte[] request =
        new WireWriter()
            .bytes(RollbackRequest.SESSION_FIELD_NUMBER, lease.sessionUtf8())
            .bytes(RollbackRequest.TRANSACTION_ID_FIELD_NUMBER, id)
            .toByteArray();
    lease.retain();
    // A scope of its own, since the caller's may be what was cancelled. If it fails, the server
    // frees the locks of the idle transaction by itself.
    Scope scope = new Scope(context, backend.scheduler).limit(ROLLBACK_TIMEOUT);
    rollback =
        backend
            .rpc
            .unary(Method.ROLLBACK, lease.route(true), request, scope)
            .start()
            .handle(
                (reply, thrown) -> {
                  if (thrown != null) {
                    SessionLoss.note(lease, Errors.from(thrown));
                  }
                  lease.release();
                  return null;
                });
    backend.track(rollback);
  }

  private Envelope envelope(long number, boolean last) {
    return new Envelope(lease.sessionUtf8(), selector, tag, number, last);
  }

  private static SpannerException givenUp() {
    return new SpannerException(
        ErrorCode.ABORTED, "The transaction ended while the statement was running.");
  }

  private final class StreamOwner implements ResultStream.Owner {
    private final RowRequest request;
    private final long number;
    private final boolean last;

    StreamOwner(RowRequest request, long number, boolean last) {
      this.request = request;
      this.number = number;
      this.last = last;
    }

    @Override
    public byte[] request(byte @Nullable [] resumeToken) {
      return request.encode(envelope(number, last), resumeToken);
    }

    @Override
    public void onMessage(ResultMessage message) {
      accept(message);
    }

    /** Run again now, the query would see writes that came after it. */
    @Override
    public boolean canRestart() {
      return lastWrite <= number;
    }

    @Override
    public SpannerException translate(SpannerException error) {
      return Attempt.this.translate(error);
    }

    @Override
    public void onEnd(ResultStream stream) {
      streams.remove(stream);
      lease.release();
    }
  }
}
