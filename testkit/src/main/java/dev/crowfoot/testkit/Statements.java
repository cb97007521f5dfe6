package dev.crowfoot.testkit;

import com.google.protobuf.ByteString;
import com.google.rpc.Code;
import com.google.spanner.v1.ExecuteBatchDmlRequest;
import com.google.spanner.v1.ExecuteBatchDmlResponse;
import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.MultiplexedSessionPrecommitToken;
import com.google.spanner.v1.PartialResultSet;
import com.google.spanner.v1.Partition;
import com.google.spanner.v1.PartitionQueryRequest;
import com.google.spanner.v1.PartitionResponse;
import com.google.spanner.v1.ReadRequest;
import com.google.spanner.v1.ResultSet;
import com.google.spanner.v1.ResultSetMetadata;
import com.google.spanner.v1.ResultSetStats;
import com.google.spanner.v1.TransactionSelector;
import io.grpc.StatusRuntimeException;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Queries, reads, DML, DML batches and partitions. */
final class Statements {
  private static final int UNARY_LIMIT_BYTES = 10 << 20;
  private static final int PARTITIONS = 3;
  private static final int RESUMABLE_RESULTS = 20_000;

  /** A streamed result, kept so that its tokens stay good. */
  private record Streamed(Call call, Txn txn, Result result) {}

  private record Slice(Txn txn, String sql, int index) {}

  private final TransactionTable transactions;
  private final SessionTable sessions;
  private final Script script;
  private final Breaches breaches;
  private final Map<Integer, Streamed> streams = new ConcurrentHashMap<>();
  private final Map<ByteString, Slice> slices = new ConcurrentHashMap<>();
  private volatile Cuts cuts = Cuts.standard();

  Statements(
      TransactionTable transactions, SessionTable sessions, Script script, Breaches breaches) {
    this.transactions = transactions;
    this.sessions = sessions;
    this.script = script;
    this.breaches = breaches;
  }

  void cuts(Cuts next) {
    cuts = next;
  }

  Reply execute(Call call, Fault fault) {
    if (!call.facts().resumeToken().isEmpty()) {
      return resume(call);
    }
    Txn txn = transactions.resolve(call);
    boolean dml = isDml(call);
    Result result = txn.locked(() -> admit(call, txn, dml, () -> run(call, txn)));
    ResultSetMetadata.Builder metadata = result.metadata().toBuilder().clearTransaction();
    if (announces(call, txn, fault)) {
      metadata.setTransaction(txn.describe());
    }
    if (call.isStreaming()) {
      streams.put(call.number(), new Streamed(call, txn, result));
      streams.remove(call.number() - RESUMABLE_RESULTS);
      return stream(
          call, txn, result, metadata.build(), new ResultCutter.Position(call.number(), 0, 0));
    }
    ResultSet.Builder whole = result.whole().setMetadata(metadata);
    if (txn.usesTokens()) {
      whole.setPrecommitToken(txn.tokens.issue());
    }
    ResultSet reply = whole.build();
    if (reply.getSerializedSize() > UNARY_LIMIT_BYTES) {
      throw Statuses.error(
          StatusCode.FAILED_PRECONDITION, "Result set too large. Use a streaming call.");
    }
    return Reply.of(reply)
        .onSent(sent -> noteSent(txn, dml && reply.hasPrecommitToken(), reply.getPrecommitToken()));
  }

  Reply executeBatch(Call call, Fault fault) {
    Txn txn = transactions.resolve(call);
    ExecuteBatchDmlResponse.Builder batch =
        txn.locked(() -> admit(call, txn, true, () -> runBatch(call, txn, fault))).toBuilder();
    if (batch.getStatus().getCode() == Code.ABORTED_VALUE) {
      txn.end(Txn.State.ABORTED);
      transactions.abortIdle();
    }
    if (batch.getResultSetsCount() == 0 && call.facts().selector().hasBegin()) {
      txn.discard();
      return Reply.of(batch.build());
    }
    if (announces(call, txn, fault)) {
      batch.getResultSetsBuilder(0).getMetadataBuilder().setTransaction(txn.describe());
    }
    if (txn.usesTokens()) {
      batch.setPrecommitToken(txn.tokens.issue());
    }
    return Reply.of(batch.build())
        .onSent(
            sent -> {
              noteSent(txn, batch.hasPrecommitToken(), batch.getPrecommitToken());
              if (batch.getStatus().getCode() == Code.ABORTED_VALUE) {
                txn.settled = true;
              }
            });
  }

  /** Deals the rows out to three partitions, where the emulator would put them all in one. */
  Reply partition(Call call) {
    Txn txn = transactions.resolve(call);
    transactions.requireActive(txn, call);
    if (!txn.options.hasReadOnly() || txn.isSingleUse()) {
      throw breaches.refuse(
          Rule.OPTIONS,
          call,
          StatusCode.INVALID_ARGUMENT,
          "Partitions need a multi-use read-only transaction.");
    }
    if (call.facts().message() instanceof PartitionQueryRequest query
        && script.find(call, query.getSql()) == null) {
      txn.work.checkPartitionable(query);
    }
    PartitionResponse.Builder reply = PartitionResponse.newBuilder();
    for (int index = 0; index < PARTITIONS; index++) {
      ByteString token = ByteString.copyFromUtf8("partition-" + call.number() + "-" + index);
      slices.put(token, new Slice(txn, call.sql(), index));
      reply.addPartitions(Partition.newBuilder().setPartitionToken(token));
    }
    return Reply.of(
        (call.facts().selector().hasBegin() ? reply.setTransaction(txn.describe()) : reply)
            .build());
  }

  private static boolean isDml(Call call) {
    return call.facts().message() instanceof ExecuteSqlRequest request
        && request.getQueryMode() != ExecuteSqlRequest.QueryMode.PLAN
        && Sql.isDml(request.getSql());
  }

  /** Whether the reply describes the transaction. One whose id is withheld is rolled back. */
  private static boolean announces(Call call, Txn txn, Fault fault) {
    if (!call.facts().selector().hasBegin()) {
      return txn.isSingleUse() && txn.options.getReadOnly().getReturnReadTimestamp();
    }
    if (fault.kind == Fault.Kind.OMIT_TRANSACTION_ID) {
      txn.discard();
      return false;
    }
    return true;
  }

  private static void noteSent(Txn txn, boolean binding, MultiplexedSessionPrecommitToken token) {
    txn.announced = true;
    txn.tokens.sent();
    if (binding) {
      txn.tokens.require(token);
    }
  }

  /** Applies the rules of order within a transaction, then runs the work or repeats its outcome. */
  private <T> T admit(Call call, Txn txn, boolean dml, Supplier<T> work) {
    transactions.requireActive(txn, call);
    long seqno = 0;
    boolean last = false;
    if (call.facts().message() instanceof ExecuteSqlRequest request) {
      seqno = request.getSeqno();
      last = request.getLastStatement();
    } else if (call.facts().message() instanceof ExecuteBatchDmlRequest request) {
      seqno = request.getSeqno();
      last = request.getLastStatements();
    }
    boolean numbered = dml && txn.options.hasReadWrite();
    Txn.Numbered earlier = dml ? txn.numbered.get(seqno) : null;
    if (earlier != null && earlier.request().equals(call.facts().essence())) {
      @SuppressWarnings("unchecked") // Equal requests are of one class, and so are their outcomes.
      T repeated = (T) earlier.outcome().get();
      return repeated;
    }
    OptionRules.checkStatement(call, txn, dml, breaches);
    if (numbered) {
      checkSeqno(call, txn, seqno);
    }
    if (txn.sawLastStatement) {
      throw breaches.refuse(
          Rule.LAST_STATEMENT,
          call,
          StatusCode.FAILED_PRECONDITION,
          "A statement follows the last statement.");
    }
    txn.sawLastStatement = last && txn.options.hasReadWrite();
    if (txn.statements++ == 0) {
      txn.firstSql = call.sql();
    }
    if (!dml) {
      return work.get();
    }
    Supplier<T> outcome = Outcomes.remember(work);
    txn.numbered.put(seqno, new Txn.Numbered(call.facts().essence(), outcome));
    return outcome.get();
  }

  private void checkSeqno(Call call, Txn txn, long seqno) {
    String problem = null;
    if (seqno <= 0) {
      problem = "DML needs a seqno.";
    } else if (txn.numbered.containsKey(seqno)) {
      problem = "Previously received a different request with this seqno: " + seqno;
    } else if (txn.numbered.higherKey(seqno) != null) {
      problem = "Request has an out-of-order seqno: " + seqno;
    }
    if (problem != null) {
      throw breaches.refuse(Rule.SEQNO, call, StatusCode.INVALID_ARGUMENT, problem);
    }
  }

  private Result run(Call call, Txn txn) {
    if (call.facts().message() instanceof ReadRequest read) {
      Answer answer = script.find(call, read.getTable());
      return slice(
          call,
          txn,
          read.getPartitionToken(),
          answer == null ? txn.work.read(read) : answer.result(false));
    }
    ExecuteSqlRequest request = call.request(ExecuteSqlRequest.class);
    Result result = slice(call, txn, request.getPartitionToken(), runSql(call, txn, request));
    if (txn.options.hasPartitionedDml() && result.stats() != null) {
      return result.withStats(
          ResultSetStats.newBuilder().setRowCountLowerBound(result.updateCount()));
    }
    return QueryPlans.addTo(result, request.getQueryMode());
  }

  private Result runSql(Call call, Txn txn, ExecuteSqlRequest request) {
    boolean dml = Sql.isDml(request.getSql());
    if (dml && txn.doom != null) {
      throw txn.doom;
    }
    Answer answer = script.find(call, request.getSql());
    try {
      Result result = answer == null ? txn.work.execute(request) : answer.result(dml);
      txn.rowsChanged += result.updateCount();
      return result;
    } catch (StatusRuntimeException e) {
      if (answer != null && dml && Statuses.code(e) == StatusCode.ALREADY_EXISTS) {
        txn.doom = e;
      }
      throw e;
    }
  }

  private ExecuteBatchDmlResponse runBatch(Call call, Txn txn, Fault fault) {
    ExecuteBatchDmlRequest request = call.request(ExecuteBatchDmlRequest.class);
    if (request.getStatementsCount() == 0) {
      throw breaches.refuse(
          Rule.OPTIONS, call, StatusCode.INVALID_ARGUMENT, "No statements in batch DML request.");
    }
    ExecuteBatchDmlResponse.Builder batch = ExecuteBatchDmlResponse.newBuilder();
    try {
      for (ExecuteBatchDmlRequest.Statement statement : request.getStatementsList()) {
        if (fault.kind == Fault.Kind.BATCH_FAILS && fault.position == batch.getResultSetsCount()) {
          txn.abortInjected = fault.code == StatusCode.ABORTED;
          throw fault.error();
        }
        if (!Sql.isDml(statement.getSql())) {
          throw Statuses.error(
              StatusCode.INVALID_ARGUMENT,
              "Statement " + batch.getResultSetsCount() + " is not valid DML.");
        }
        ExecuteSqlRequest single =
            ExecuteSqlRequest.newBuilder()
                .setSql(statement.getSql())
                .setParams(statement.getParams())
                .putAllParamTypes(statement.getParamTypesMap())
                .build();
        ResultSet.Builder result = runSql(call, txn, single).withoutRows().whole();
        batch.addResultSets(batch.getResultSetsCount() == 0 ? result : result.clearMetadata());
      }
      batch.setStatus(com.google.rpc.Status.getDefaultInstance());
    } catch (StatusRuntimeException e) {
      batch.setStatus(Statuses.toProto(e));
    }
    return batch.build();
  }

  private Result slice(Call call, Txn txn, ByteString token, Result result) {
    if (token.isEmpty()) {
      return result;
    }
    Slice slice = slices.get(token);
    if (slice == null || !slice.txn().equals(txn) || !slice.sql().equals(call.sql())) {
      throw Statuses.error(
          StatusCode.INVALID_ARGUMENT,
          "The partition token is not for this transaction and query.");
    }
    return result.partition(slice.index(), PARTITIONS);
  }

  private Reply resume(Call call) {
    sessions.require(call);
    ResultCutter.Position position = ResultCutter.Position.parse(call.facts().resumeToken());
    Streamed first = position == null ? null : streams.get(position.origin());
    if (position == null || first == null) {
      throw breaches.refuse(
          Rule.RESUME, call, StatusCode.INVALID_ARGUMENT, "The resume token is unknown.");
    }
    Txn txn = first.txn();
    TransactionSelector selector =
        txn.isSingleUse()
            ? first.call().facts().selector()
            : TransactionSelector.newBuilder().setId(txn.id).build();
    if (!call.facts().selector().equals(selector)) {
      throw breaches.refuse(
          Rule.RESUME,
          call,
          StatusCode.INVALID_ARGUMENT,
          "A resumed stream must name the transaction that it ran in.");
    }
    if (!call.facts().essence().equals(first.call().facts().essence())) {
      throw breaches.refuse(
          Rule.RESUME,
          call,
          StatusCode.INVALID_ARGUMENT,
          "The request differs from " + first.call());
    }
    txn.locked(
        () -> {
          transactions.requireActive(txn, call);
          return txn;
        });
    return stream(
        call,
        txn,
        first.result(),
        first.result().metadata().toBuilder().clearTransaction().build(),
        position);
  }

  /** The first and the final message have a precommit token. Only DML must be read to its end. */
  private Reply stream(
      Call call, Txn txn, Result result, ResultSetMetadata metadata, ResultCutter.Position from) {
    ResultCutter cutter = new ResultCutter(result, cuts, from, call.number());
    Iterator<PartialResultSet> messages =
        new Iterator<>() {
          private boolean first = true;

          @Override
          public boolean hasNext() {
            return cutter.hasNext();
          }

          @Override
          public PartialResultSet next() {
            PartialResultSet.Builder message = cutter.next().toBuilder();
            if (txn.usesTokens() && (first || !cutter.hasNext())) {
              message.setPrecommitToken(txn.tokens.issue());
            }
            if (first) {
              message.setMetadata(metadata);
              first = false;
            }
            return message.build();
          }
        };
    boolean binding = isDml(call) && txn.usesTokens();
    return new Reply(messages)
        .onSent(
            sent ->
                noteSent(
                    txn,
                    binding && !cutter.hasNext(),
                    ((PartialResultSet) sent).getPrecommitToken()))
        .guard(
            () -> {
              if (txn.state == Txn.State.ABORTED && txn.announced && txn.claimed) {
                throw Statuses.aborted();
              }
              if (txn.state == Txn.State.INVALIDATED) {
                transactions.requireActive(txn, call);
              }
            });
  }
}
