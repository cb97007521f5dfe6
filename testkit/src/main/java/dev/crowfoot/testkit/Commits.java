package dev.crowfoot.testkit;

import com.google.protobuf.Empty;
import com.google.protobuf.Timestamp;
import com.google.spanner.v1.BatchWriteRequest;
import com.google.spanner.v1.BatchWriteResponse;
import com.google.spanner.v1.BeginTransactionRequest;
import com.google.spanner.v1.CommitRequest;
import com.google.spanner.v1.CommitResponse;
import com.google.spanner.v1.Mutation;
import com.google.spanner.v1.Transaction;
import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** Explicit begins, commits, rollbacks and BatchWrite. */
final class Commits {
  private static final int MUTATION_LIMIT = 80_000;
  private static final int GROUP_ATTEMPTS = 100;

  private final Engine engine;
  private final SessionTable sessions;
  private final TransactionTable transactions;
  private final Breaches breaches;

  Commits(Engine engine, SessionTable sessions, TransactionTable transactions, Breaches breaches) {
    this.engine = engine;
    this.sessions = sessions;
    this.transactions = transactions;
    this.breaches = breaches;
  }

  Reply begin(Call call, Fault fault) {
    Txn txn = transactions.resolve(call);
    Transaction.Builder reply = txn.describe().toBuilder();
    if (txn.usesTokens() && call.request(BeginTransactionRequest.class).hasMutationKey()) {
      reply.setPrecommitToken(txn.tokens.issue());
      txn.tokens.require(reply.getPrecommitToken());
    }
    if (fault.kind == Fault.Kind.OMIT_TRANSACTION_ID) {
      txn.discard();
      reply.clearId();
    }
    return Reply.of(reply.build()).onSent(sent -> txn.announced = true);
  }

  Reply commit(Call call, Fault fault) {
    Txn txn = resolveWriter(call);
    CommitResponse reply = txn.locked(() -> commit(call, txn, fault));
    return Reply.of(reply)
        .onSent(
            sent -> {
              if (reply.hasPrecommitToken()) {
                txn.tokens.require(reply.getPrecommitToken());
                txn.settled = call.isCancelled();
              }
            });
  }

  Reply rollback(Call call) {
    sessions.require(call);
    if (transactions.named(call) != null) {
      Txn txn = resolveWriter(call);
      txn.locked(
          () -> {
            txn.endedByCall = Math.min(txn.endedByCall, call.number());
            txn.end(Txn.State.ROLLED_BACK);
            return txn;
          });
    }
    return Reply.of(Empty.getDefaultInstance());
  }

  /** Applies every group, in order, before the first is reported. */
  Reply batchWrite(Call call, Fault fault) {
    sessions.require(call);
    List<BatchWriteResponse> replies = new ArrayList<>();
    for (BatchWriteRequest.MutationGroup group :
        call.request(BatchWriteRequest.class).getMutationGroupsList()) {
      BatchWriteResponse.Builder reply = BatchWriteResponse.newBuilder().addIndexes(replies.size());
      try {
        if (fault.kind == Fault.Kind.BATCH_FAILS && fault.position == replies.size()) {
          throw fault.error();
        }
        reply.setCommitTimestamp(applyGroup(call.facts().database(), group.getMutationsList()));
        reply.setStatus(com.google.rpc.Status.getDefaultInstance());
      } catch (StatusRuntimeException e) {
        reply.setStatus(Statuses.toProto(e));
      }
      replies.add(reply.build());
    }
    return new Reply(replies.iterator());
  }

  private Timestamp applyGroup(String database, List<Mutation> mutations) {
    requireWithinLimit(count(mutations));
    for (int attempt = 1; ; attempt++) {
      try {
        return engine.begin(database, DirectSql.READ_WRITE, true).commit(mutations);
      } catch (StatusRuntimeException e) {
        if (Statuses.code(e) != StatusCode.ABORTED || attempt == GROUP_ATTEMPTS) {
          throw e;
        }
        LockSupport.parkNanos(1_000_000);
      }
    }
  }

  private Txn resolveWriter(Call call) {
    Txn txn = transactions.resolve(call);
    if (!txn.options.hasReadWrite()) {
      throw breaches.refuse(
          Rule.OPTIONS,
          call,
          StatusCode.FAILED_PRECONDITION,
          "Only a read/write transaction is committed or rolled back.");
    }
    return txn;
  }

  private CommitResponse commit(Call call, Txn txn, Fault fault) {
    if (txn.commitOutcome != null) {
      return txn.commitOutcome.get();
    }
    transactions.requireActive(txn, call);
    OptionRules.checkCommit(call, breaches);
    CommitRequest request = call.request(CommitRequest.class);
    if (txn.usesTokens() && needsRetry(call, txn, fault)) {
      txn.deferredCommit = txn.deferredCommit == null ? request : txn.deferredCommit;
      return CommitResponse.newBuilder().setPrecommitToken(txn.tokens.issue()).build();
    }
    List<Mutation> mutations =
        (txn.deferredCommit == null ? request : txn.deferredCommit).getMutationsList();
    txn.endedByCall = call.number();
    try {
      CommitResponse reply = apply(txn, mutations, request.getReturnCommitStats());
      txn.state = Txn.State.COMMITTED;
      txn.commitOutcome = () -> reply;
      return reply;
    } catch (StatusRuntimeException e) {
      txn.end(Statuses.code(e) == StatusCode.ABORTED ? Txn.State.ABORTED : Txn.State.COMMIT_FAILED);
      txn.commitOutcome =
          () -> {
            throw e;
          };
      throw e;
    } finally {
      txn.settled = true;
    }
  }

  /** Checks the token and the mutation key, and returns whether to ask for the commit again. */
  private boolean needsRetry(Call call, Txn txn, Fault fault) {
    CommitRequest request = call.request(CommitRequest.class);
    if (request.equals(txn.deferredCommit)) {
      return true;
    }
    if (txn.deferredCommit == null) {
      checkMutationKey(call, txn, request.getMutationsList());
    } else if (request.getMutationsCount() > 0) {
      throw breaches.refuse(
          Rule.PRECOMMIT_TOKEN,
          call,
          StatusCode.INVALID_ARGUMENT,
          "A commit's retry repeats its mutations, which would apply twice.");
    }
    if (!request.hasPrecommitToken() && !txn.tokens.isExpected()) {
      return true;
    }
    String problem = txn.tokens.problemWith(request);
    if (problem != null) {
      throw breaches.refuse(Rule.PRECOMMIT_TOKEN, call, StatusCode.FAILED_PRECONDITION, problem);
    }
    return fault.kind == Fault.Kind.COMMIT_RETRY && txn.deferredCommit == null;
  }

  private void checkMutationKey(Call call, Txn txn, List<Mutation> mutations) {
    if (txn.statements == 0
        && !mutations.isEmpty()
        && txn.origin.facts().message() instanceof BeginTransactionRequest begin
        && !mutations.contains(begin.getMutationKey())) {
      breaches.record(
          Rule.MUTATION_KEY,
          call,
          "A transaction of mutations alone did not begin with one of them as its key.");
    }
  }

  private static CommitResponse apply(Txn txn, List<Mutation> mutations, boolean withStats) {
    if (txn.doom != null) {
      throw txn.doom;
    }
    long count = count(mutations);
    requireWithinLimit(count);
    CommitResponse.Builder reply =
        CommitResponse.newBuilder().setCommitTimestamp(txn.work.commit(mutations));
    if (withStats) {
      reply.getCommitStatsBuilder().setMutationCount(count + txn.rowsChanged);
    }
    return reply.build();
  }

  private static void requireWithinLimit(long count) {
    if (count > MUTATION_LIMIT) {
      throw Statuses.error(
          StatusCode.INVALID_ARGUMENT, "The transaction contains too many mutations.");
    }
  }

  /** Counts columns times rows for a write, and one for a delete. */
  private static long count(List<Mutation> mutations) {
    long count = 0;
    for (Mutation mutation : mutations) {
      Mutation.Write write =
          switch (mutation.getOperationCase()) {
            case INSERT -> mutation.getInsert();
            case UPDATE -> mutation.getUpdate();
            case INSERT_OR_UPDATE -> mutation.getInsertOrUpdate();
            default -> mutation.getReplace();
          };
      count += mutation.hasDelete() ? 1 : (long) write.getColumnsCount() * write.getValuesCount();
    }
    return count;
  }
}
