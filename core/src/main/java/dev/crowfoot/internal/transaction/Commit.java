package dev.crowfoot.internal.transaction;

import com.google.spanner.v1.CommitRequest;
import com.google.spanner.v1.CommitResponse;
import dev.crowfoot.CommitResult;
import dev.crowfoot.CommitUnknownException;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Priority;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.rpc.Method;
import dev.crowfoot.internal.rpc.Rpc;
import dev.crowfoot.internal.rpc.UnaryCall;
import dev.crowfoot.internal.session.Lease;
import dev.crowfoot.internal.settings.SettingValues;
import dev.crowfoot.internal.wire.WireReader;
import dev.crowfoot.internal.wire.WireWriter;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One commit. It ends in its result, in an error that means nothing was written, or in {@link
 * CommitUnknownException}.
 */
final class Commit {
  private static final int MAX_TOKEN_ROUNDS = 10;
  private static final int ROOM_FOR_OPTIONS = 256;

  private final Rpc rpc;
  private final Lease lease;
  private final Execution execution;
  private final String tag;
  private final int transactionField;
  private final byte[] transaction;

  private Commit(
      Rpc rpc,
      Lease lease,
      Execution execution,
      String tag,
      int transactionField,
      byte[] transaction) {
    this.rpc = rpc;
    this.lease = lease;
    this.execution = execution;
    this.tag = tag;
    this.transactionField = transactionField;
    this.transaction = transaction;
  }

  static Commit byId(Rpc rpc, Lease lease, Execution execution, String tag, byte[] id) {
    return new Commit(rpc, lease, execution, tag, CommitRequest.TRANSACTION_ID_FIELD_NUMBER, id);
  }

  /** Returns a commit with no begin. If it is sent again it may be applied again. */
  static Commit singleUse(Rpc rpc, Lease lease, Execution execution, String tag, byte[] options) {
    return new Commit(
        rpc, lease, execution, tag, CommitRequest.SINGLE_USE_TRANSACTION_FIELD_NUMBER, options);
  }

  CompletableFuture<CommitResult> send(MutationBuffer mutations, byte @Nullable [] token) {
    execution.enterCommit();
    return send(mutations, token, 1)
        .whenComplete(
            (result, error) -> {
              if (error != null && !(Errors.unwrap(error) instanceof CommitUnknownException)) {
                execution.leaveCommit();
              }
            });
  }

  private CompletableFuture<CommitResult> send(
      MutationBuffer mutations, byte @Nullable [] token, int round) {
    UnaryCall call =
        rpc.unary(Method.COMMIT, lease.route(true), encode(mutations, token), execution.scope());
    return call.start()
        .handle(
            (reply, error) -> {
              if (error != null) {
                SpannerException failure = Errors.from(error);
                throw wroteNothing(failure, call.deliveries())
                    ? failure
                    : new CommitUnknownException(failure);
              }
              return onReply(reply, round);
            })
        .thenCompose(Function.identity());
  }

  private boolean wroteNothing(SpannerException error, int deliveries) {
    if (deliveries <= 1) {
      return StatementErrors.isAbort(error) || StatementErrors.wasRefused(error, deliveries);
    }
    // The error may answer only the repeat of a commit that succeeded: its session may have gone,
    // say. An abort or a broken constraint is a verdict on the transaction, if there is just one.
    return transactionField == CommitRequest.TRANSACTION_ID_FIELD_NUMBER
        && (StatementErrors.isAbort(error)
            || error.code() == ErrorCode.ALREADY_EXISTS
            || error.code() == ErrorCode.OUT_OF_RANGE);
  }

  private CompletableFuture<CommitResult> onReply(byte[] reply, int round) {
    Instant timestamp = null;
    OptionalLong mutationCount = OptionalLong.empty();
    byte[] token = null;
    try {
      for (WireReader in = new WireReader(reply); in.next(); ) {
        switch (in.field()) {
          case CommitResponse.COMMIT_TIMESTAMP_FIELD_NUMBER -> timestamp = in.timestamp();
          case CommitResponse.COMMIT_STATS_FIELD_NUMBER ->
              mutationCount = OptionalLong.of(mutationCount(in.message()));
          case CommitResponse.PRECOMMIT_TOKEN_FIELD_NUMBER -> token = in.bytes();
          default -> {}
        }
      }
    } catch (SpannerException malformed) {
      throw new CommitUnknownException(malformed);
    }
    if (token != null
        && round < MAX_TOKEN_ROUNDS
        && transactionField == CommitRequest.TRANSACTION_ID_FIELD_NUMBER) {
      // A reply with a token has not committed, but the server has kept the mutations.
      return send(new MutationBuffer(), token, round + 1);
    }
    if (timestamp == null || token != null) {
      throw new CommitUnknownException(
          Errors.malformed("Spanner did not confirm the commit with a timestamp."));
    }
    return CompletableFuture.completedFuture(
        new CommitResult(Optional.of(timestamp), mutationCount));
  }

  private static long mutationCount(WireReader stats) {
    long count = 0;
    while (stats.next()) {
      if (stats.field() == CommitResponse.CommitStats.MUTATION_COUNT_FIELD_NUMBER) {
        count = stats.varint();
      }
    }
    return count;
  }

  private byte[] encode(MutationBuffer mutations, byte @Nullable [] token) {
    SettingValues settings = execution.settings();
    WireWriter out =
        new WireWriter(mutations.bytes() + ROOM_FOR_OPTIONS)
            .bytes(CommitRequest.SESSION_FIELD_NUMBER, lease.sessionUtf8())
            .bytes(transactionField, transaction);
    mutations.writeTo(out, CommitRequest.MUTATIONS_FIELD_NUMBER);
    if (settings.get(Settings.RETURN_COMMIT_STATS)) {
      out.bool(CommitRequest.RETURN_COMMIT_STATS_FIELD_NUMBER, true);
    }
    Priority priority = settings.get(Settings.COMMIT_PRIORITY);
    Envelope.writeOptions(
        out,
        CommitRequest.REQUEST_OPTIONS_FIELD_NUMBER,
        priority == Priority.UNSPECIFIED ? settings.get(Settings.RPC_PRIORITY) : priority,
        "",
        tag);
    settings
        .get(Settings.MAX_COMMIT_DELAY)
        .ifPresent(delay -> out.duration(CommitRequest.MAX_COMMIT_DELAY_FIELD_NUMBER, delay));
    if (token != null) {
      out.bytes(CommitRequest.PRECOMMIT_TOKEN_FIELD_NUMBER, token);
    }
    return out.toByteArray();
  }
}
