package dev.crowfoot.internal.transaction;

import dev.crowfoot.Settings;
import dev.crowfoot.internal.concurrent.Backoff;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.result.ResultStream;
import dev.crowfoot.internal.rpc.Method;
import dev.crowfoot.internal.session.Lease;
import dev.crowfoot.internal.session.Purpose;
import dev.crowfoot.internal.wire.WireReader;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One statement of Partitioned DML: not atomic, applied at least once, with no commit. */
final class PartitionedDml {
  private static final Duration DEFAULT_TIMEOUT = Duration.ofHours(2);

  private final Backend backend;
  private final Sql statement;
  private final Scope scope;
  private final Backoff backoff;

  private PartitionedDml(Backend backend, Sql statement, Scope scope) {
    this.backend = backend;
    this.statement = statement;
    this.scope = scope;
    this.backoff = Backoff.afterAbort(backend.scheduler);
  }

  /** Runs the statement. Its count is a lower bound. */
  static CompletableFuture<Counts> run(Backend backend, Sql statement, Execution execution) {
    Scope scope = execution.scope();
    if (scope.remainingNanos() == Scope.UNLIMITED) {
      scope.limit(DEFAULT_TIMEOUT);
    }
    return new PartitionedDml(backend, statement, scope).untilDone();
  }

  private CompletableFuture<Counts> untilDone() {
    return Futures.recover(
        SessionLoss.withLease(backend, Purpose.PARTITIONED, scope, this::once),
        error -> {
          if (!StatementErrors.isAbort(error)) {
            throw error;
          }
          return scope.sleep(backoff.next(error)).thenCompose(ignored -> untilDone());
        });
  }

  private CompletableFuture<Counts> once(Lease lease) {
    String tag = statement.settings.get(Settings.TRANSACTION_TAG);
    byte[] begin = Begun.request(lease, Selectors.partitionedDml(statement.settings), tag, null);
    return backend
        .rpc
        .unary(Method.BEGIN_TRANSACTION, lease.route(true), begin, scope)
        .start()
        .thenCompose(
            reply -> {
              byte[] selector = Selectors.byId(Begun.read(new WireReader(reply)).id());
              lease.retain();
              StreamOwner owner =
                  new StreamOwner(
                      lease, new Envelope(lease.sessionUtf8(), selector, tag, 1, false));
              return new ResultStream(
                      backend.rpc.stream(statement.method(), lease.route(true), scope),
                      scope,
                      statement.settings,
                      owner)
                  .open();
            })
        .thenCompose(Delivery.DISCARD::receive)
        .thenApply(
            fetched -> {
              if (fetched.stream().rowCount() < 0) {
                throw Errors.malformed("Spanner gave no row count for Partitioned DML.");
              }
              return Counts.of(fetched.stream().rowCount());
            })
        .whenComplete(
            (counts, error) -> {
              if (error != null) {
                SessionLoss.note(lease, Errors.from(error));
              }
              lease.release();
            });
  }

  private final class StreamOwner implements ResultStream.Owner {
    private final Lease lease;
    private final Envelope envelope;

    StreamOwner(Lease lease, Envelope envelope) {
      this.lease = lease;
      this.envelope = envelope;
    }

    @Override
    public byte[] request(byte @Nullable [] resumeToken) {
      return statement.encode(envelope, resumeToken);
    }

    /** The transaction takes one statement once, so a restart needs a new one. */
    @Override
    public boolean canRestart() {
      return false;
    }

    @Override
    public void onEnd(ResultStream stream) {
      lease.release();
    }
  }
}
