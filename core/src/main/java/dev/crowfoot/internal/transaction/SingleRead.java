package dev.crowfoot.internal.transaction;

import dev.crowfoot.CommitResult;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Staleness;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.result.BlockSource;
import dev.crowfoot.internal.result.ResultStream;
import dev.crowfoot.internal.row.ResultMessage;
import dev.crowfoot.internal.session.Lease;
import dev.crowfoot.internal.session.Purpose;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** One query or read in a single-use transaction. It holds its session until its stream ends. */
public final class SingleRead implements ResultStream.Owner {
  private final RowRequest request;
  private final Lease lease;
  private byte[] selector;
  private @Nullable Instant readTimestamp;

  private SingleRead(RowRequest request, Staleness staleness, Lease lease) {
    this.request = request;
    this.lease = lease;
    this.selector = Selectors.singleUse(staleness);
  }

  /** Runs {@code request} outside any transaction. */
  public static CompletableFuture<Outcome> fetch(
      Backend backend, RowRequest request, Staleness staleness, Delivery delivery, Scope scope) {
    return run(
        backend,
        request,
        staleness,
        scope,
        (read, stream) ->
            delivery
                .receive(stream)
                .thenApply(
                    fetched ->
                        Outcome.of(
                            fetched,
                            delivery,
                            scope.context(),
                            CommitResult.NONE,
                            read.readTimestamp)));
  }

  /** Reads all of a small result first, so that it survives the loss of its session at any row. */
  public static CompletableFuture<BlockSource> readAll(
      Backend backend, RowRequest request, Scope scope) {
    return run(
        backend,
        request,
        Staleness.STRONG,
        scope,
        (read, stream) -> Delivery.BUFFER.receive(stream).thenApply(Delivery.Fetched::rows));
  }

  private static <T> CompletableFuture<T> run(
      Backend backend,
      RowRequest request,
      Staleness staleness,
      Scope scope,
      BiFunction<SingleRead, ResultStream, CompletableFuture<T>> receive) {
    return SessionLoss.withLease(
        backend,
        Purpose.READ_ONLY,
        scope,
        lease -> {
          SingleRead read = new SingleRead(request, staleness, lease);
          return new ResultStream(
                  backend.rpc.stream(request.method(), lease.route(false), scope),
                  scope,
                  request.settings,
                  read)
              .open()
              .thenCompose(stream -> receive.apply(read, stream));
        });
  }

  @Override
  public byte[] request(byte @Nullable [] resumeToken) {
    if (resumeToken == null && readTimestamp != null) {
      // The caller has been told this timestamp, so a restart must read at it.
      selector = Selectors.singleUse(Staleness.at(readTimestamp));
    }
    return request.encode(Envelope.readOnly(lease.sessionUtf8(), selector), resumeToken);
  }

  @Override
  public void onMessage(ResultMessage message) {
    if (readTimestamp == null) {
      readTimestamp = message.readTimestamp();
    }
  }

  @Override
  public SpannerException translate(SpannerException error) {
    return SessionLoss.note(lease, error);
  }

  @Override
  public void onEnd(ResultStream stream) {
    lease.release();
  }
}
