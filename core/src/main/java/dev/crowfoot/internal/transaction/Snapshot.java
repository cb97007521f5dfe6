package dev.crowfoot.internal.transaction;

import com.google.spanner.v1.PartitionOptions;
import com.google.spanner.v1.PartitionQueryRequest;
import com.google.spanner.v1.PartitionResponse;
import dev.crowfoot.CommitResult;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Staleness;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.result.ResultStream;
import dev.crowfoot.internal.row.ResultMessage;
import dev.crowfoot.internal.rpc.Method;
import dev.crowfoot.internal.session.Lease;
import dev.crowfoot.internal.session.Purpose;
import dev.crowfoot.internal.settings.SettingValues;
import dev.crowfoot.internal.wire.WireReader;
import dev.crowfoot.internal.wire.WireWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads at one timestamp, in a read-only transaction that its first call begins. If the session is
 * lost, the next call begins another transaction at the same timestamp.
 */
final class Snapshot {
  private final Backend backend;
  private final Staleness staleness;
  private final Purpose purpose;
  private final boolean explicit;

  private @Nullable Lease lease;
  private byte @Nullable [] id;
  private @Nullable Instant readTimestamp;
  private @Nullable Object beginner;
  private int sessionLosses;

  Snapshot(Backend backend, SettingValues settings, Purpose purpose) {
    this.staleness = settings.get(Settings.READ_ONLY_STALENESS);
    if (staleness.isSingleUseOnly()) {
      throw Errors.precondition(
          staleness.mode()
              + " works only for a single query in autocommit, not in a transaction or a partitioned query.");
    }
    this.backend = backend;
    this.explicit =
        settings.get(Settings.BEGIN_TRANSACTION_OPTION)
            == Settings.BeginTransactionOption.EXPLICIT_BEGIN;
    this.purpose = purpose;
  }

  CompletableFuture<Outcome> fetch(RowRequest request, Delivery delivery, Scope scope) {
    return withSession(
            scope,
            held -> {
              held.retain();
              return new ResultStream(
                      backend.rpc.stream(request.method(), held.route(false), scope),
                      scope,
                      request.settings,
                      new StreamOwner(request, held))
                  .open();
            })
        .thenCompose(delivery::receive)
        .thenApply(
            fetched ->
                Outcome.of(fetched, delivery, scope.context(), CommitResult.NONE, readTimestamp));
  }

  CompletableFuture<Partitions> partition(Sql query, Scope scope) {
    return withSession(
        scope,
        held -> {
          beginner = query;
          WireWriter out = Envelope.readOnly(held.sessionUtf8(), selector()).open(query.size());
          query.writeStatement(out);
          int wanted = query.settings.get(Settings.MAX_PARTITIONS);
          if (wanted > 0) {
            int mark = out.begin(PartitionQueryRequest.PARTITION_OPTIONS_FIELD_NUMBER);
            out.varint(PartitionOptions.MAX_PARTITIONS_FIELD_NUMBER, wanted).end(mark);
          }
          return backend
              .rpc
              .unary(Method.PARTITION_QUERY, held.route(true), out.toByteArray(), scope)
              .start()
              .thenApply(reply -> readPartitions(reply, query, held));
        });
  }

  /** Lets the session go once the streams and partitions that hold it have ended. */
  void close() {
    if (lease != null) {
      lease.release();
      lease = null;
    }
    id = null;
    beginner = null;
  }

  private <T> CompletableFuture<T> withSession(
      Scope scope, Function<Lease, CompletableFuture<T>> call) {
    CompletableFuture<Lease> leased =
        lease == null
            ? backend.sessions.lease(purpose, scope)
            : CompletableFuture.completedFuture(lease);
    return leased.thenCompose(
        held -> {
          lease = held;
          return Futures.recover(
              begin(held, scope).thenCompose(ignored -> call.apply(held)),
              error -> {
                if (!SessionLoss.needsAnother(backend, held, purpose, SessionLoss.note(held, error))
                    || ++sessionLosses > Attempts.MAX_SESSION_LOSSES) {
                  throw error;
                }
                close();
                return withSession(scope, call);
              });
        });
  }

  private CompletableFuture<Void> begin(Lease held, Scope scope) {
    if (id != null || !explicit) {
      return Futures.done();
    }
    return backend
        .rpc
        .unary(
            Method.BEGIN_TRANSACTION,
            held.route(false),
            Begun.request(held, options(), "", null),
            scope)
        .start()
        .thenAccept(reply -> adopt(Begun.read(new WireReader(reply))));
  }

  private Partitions readPartitions(byte[] reply, Sql query, Lease held) {
    List<byte[]> tokens = new ArrayList<>();
    for (WireReader in = new WireReader(reply); in.next(); ) {
      if (in.field() == PartitionResponse.TRANSACTION_FIELD_NUMBER && id == null) {
        adopt(Begun.read(in.message()));
      } else if (in.field() == PartitionResponse.PARTITIONS_FIELD_NUMBER) {
        for (WireReader part = in.message(); part.next(); ) {
          if (part.field() == com.google.spanner.v1.Partition.PARTITION_TOKEN_FIELD_NUMBER) {
            tokens.add(part.bytes());
          }
        }
      }
    }

    return new Partitions(
        held, PartitionToken.of(held.session(), Begun.required(id), query, tokens), readTimestamp);
  }

  private void adopt(Begun begun) {
    id = begun.id();
    readTimestamp = readTimestamp == null ? begun.readTimestamp() : readTimestamp;
  }

  private byte[] options() {
    return Selectors.readOnly(readTimestamp == null ? staleness : Staleness.at(readTimestamp));
  }

  private byte[] selector() {
    return id == null ? Selectors.begin(options()) : Selectors.byId(id);
  }

  private final class StreamOwner implements ResultStream.Owner {
    private final RowRequest request;
    private final Lease held;
    // Its own copy, since the snapshot may move to another session while this stream is open.
    private byte[] selector = selector();

    StreamOwner(RowRequest request, Lease held) {
      this.request = request;
      this.held = held;
      beginner = this;
    }

    @Override
    public byte[] request(byte @Nullable [] resumeToken) {
      return request.encode(Envelope.readOnly(held.sessionUtf8(), selector), resumeToken);
    }

    @Override
    public void onMessage(ResultMessage message) {
      // A late message of a statement that was given up must not displace its successor's id.
      if (id == null && this.equals(beginner)) {
        adopt(new Begun(Begun.required(message.transactionId()), message.readTimestamp(), null));
        selector = selector();
      }
    }

    @Override
    public SpannerException translate(SpannerException error) {
      return SessionLoss.note(held, error);
    }

    @Override
    public void onEnd(ResultStream stream) {
      held.release();
    }
  }
}
