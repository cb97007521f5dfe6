package dev.crowfoot.internal.transaction;

import com.google.spanner.v1.BatchWriteRequest;
import com.google.spanner.v1.BatchWriteResponse;
import dev.crowfoot.CommitUnknownException;
import dev.crowfoot.GroupResult;
import dev.crowfoot.Mutation;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.rpc.Failures;
import dev.crowfoot.internal.rpc.Method;
import dev.crowfoot.internal.rpc.StreamCall;
import dev.crowfoot.internal.session.Lease;
import dev.crowfoot.internal.session.Purpose;
import dev.crowfoot.internal.settings.SettingValues;
import dev.crowfoot.internal.wire.WireReader;
import dev.crowfoot.internal.wire.WireWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One BatchWrite call. It is never sent again once it may have run, since groups could repeat. */
public final class BatchWrite implements StreamCall.Listener {
  private final Lease lease;
  private final StreamCall call;
  private final @Nullable GroupResult[] results;
  private final CompletableFuture<List<GroupResult>> done = new CompletableFuture<>();
  private boolean answered;

  private BatchWrite(Lease lease, StreamCall call, int groups) {
    this.lease = lease;
    this.call = call;
    this.results = new GroupResult[groups];
  }

  /** Applies the groups. The future fails only if none of them can have been applied. */
  public static CompletableFuture<List<GroupResult>> run(
      Backend backend, List<List<Mutation>> groups, Execution execution) {
    if (groups.isEmpty()) {
      return CompletableFuture.completedFuture(List.of());
    }
    byte[] body = encode(groups, execution.settings());
    return SessionLoss.withLease(
        backend,
        Purpose.READ_WRITE,
        execution.scope(),
        lease -> {
          try {
            execution.enterCommit();
          } catch (SpannerException cancelled) {
            lease.release();
            throw cancelled;
          }
          BatchWrite write =
              new BatchWrite(
                  lease,
                  backend.rpc.stream(Method.BATCH_WRITE, lease.route(false), execution.scope()),
                  groups.size());
          write.call.start(
              new WireWriter()
                  .bytes(BatchWriteRequest.SESSION_FIELD_NUMBER, lease.sessionUtf8())
                  .raw(body)
                  .toByteArray(),
              1,
              write);
          return write.done;
        });
  }

  @Override
  public void onMessage(byte[] message) {
    answered = true;
    try {
      record(message);
      call.request(1);
    } catch (SpannerException malformed) {
      call.cancel(malformed);
    }
  }

  @Override
  public void onClose(@Nullable SpannerException cause) {
    if (cause != null) {
      SessionLoss.note(lease, cause);
    }
    lease.release();
    if (cause != null && !answered && StatementErrors.wasRefused(cause, call.deliveries())) {
      done.completeExceptionally(cause);
      return;
    }
    GroupResult unknown = null;
    List<GroupResult> all = new ArrayList<>();
    for (GroupResult result : results) {
      if (result == null && unknown == null) {
        unknown =
            failed(
                new CommitUnknownException(
                    cause == null
                        ? Errors.malformed("Spanner did not report on this group.")
                        : cause));
      }
      all.add(result == null ? unknown : result);
    }
    done.complete(List.copyOf(all));
  }

  private void record(byte[] message) {
    List<Long> indexes = new ArrayList<>();
    Instant timestamp = null;
    SpannerException error = null;
    for (WireReader in = new WireReader(message); in.next(); ) {
      if (in.field() == BatchWriteResponse.INDEXES_FIELD_NUMBER) {
        readIndexes(in, indexes);
      } else if (in.field() == BatchWriteResponse.COMMIT_TIMESTAMP_FIELD_NUMBER) {
        timestamp = in.timestamp();
      } else if (in.field() == BatchWriteResponse.STATUS_FIELD_NUMBER
          && Failures.statusCode(message, in.start(), in.end()) != 0) {
        error = Failures.fromStatus(message, in.start(), in.end());
      }
    }
    GroupResult result;
    if (error != null) {
      result =
          failed(
              StatementErrors.isDefinite(error) || StatementErrors.isAbort(error)
                  ? error
                  : new CommitUnknownException(error));
    } else if (timestamp == null) {
      result = failed(Errors.precondition("Spanner did not apply this group."));
    } else {
      result = new GroupResult(Optional.of(timestamp), Optional.empty());
    }
    for (long index : indexes) {
      if (index < 0 || index >= results.length) {
        throw Errors.malformed("Spanner reported on a group that was not sent.");
      }
      results[(int) index] = result;
    }
  }

  private static void readIndexes(WireReader in, List<Long> indexes) {
    if (in.wireType() == WireReader.VARINT) {
      indexes.add(in.varint());
      return;
    }
    long value = 0;
    int shift = 0;
    for (byte packed : in.bytes()) {
      value |= (packed & 0x7FL) << shift;
      shift += 7;
      if (packed >= 0) {
        indexes.add(value);
        value = 0;
        shift = 0;
      }
    }
  }

  private static GroupResult failed(SpannerException error) {
    return new GroupResult(Optional.empty(), Optional.of(error));
  }

  private static byte[] encode(List<List<Mutation>> groups, SettingValues settings) {
    WireWriter out = new WireWriter();
    Envelope.writeOptions(
        out,
        BatchWriteRequest.REQUEST_OPTIONS_FIELD_NUMBER,
        settings.get(Settings.RPC_PRIORITY),
        "",
        settings.get(Settings.TRANSACTION_TAG));
    for (List<Mutation> group : groups) {
      if (group.isEmpty()) {
        throw Errors.invalid("A group of mutations cannot be empty.");
      }
      MutationBuffer mutations = new MutationBuffer().add(group);
      Limits.checkBuffer((long) out.size() + mutations.bytes(), "The mutations of one batch write");
      int mark = out.begin(BatchWriteRequest.MUTATION_GROUPS_FIELD_NUMBER);
      mutations.writeTo(out, BatchWriteRequest.MutationGroup.MUTATIONS_FIELD_NUMBER);
      out.end(mark);
    }
    if (settings.get(Settings.EXCLUDE_TXN_FROM_CHANGE_STREAMS)) {
      out.bool(BatchWriteRequest.EXCLUDE_TXN_FROM_CHANGE_STREAMS_FIELD_NUMBER, true);
    }
    return out.toByteArray();
  }
}
