package dev.crowfoot.bench.server;

import static dev.crowfoot.bench.server.Message.encode;

import com.google.protobuf.ByteString;
import com.google.protobuf.ListValue;
import com.google.protobuf.Struct;
import com.google.protobuf.Timestamp;
import com.google.spanner.v1.CommitRequest;
import com.google.spanner.v1.CommitResponse;
import com.google.spanner.v1.CreateSessionRequest;
import com.google.spanner.v1.ExecuteBatchDmlRequest;
import com.google.spanner.v1.ExecuteBatchDmlResponse;
import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.MultiplexedSessionPrecommitToken;
import com.google.spanner.v1.Mutation;
import com.google.spanner.v1.PartialResultSet;
import com.google.spanner.v1.ResultSet;
import com.google.spanner.v1.ResultSetMetadata;
import com.google.spanner.v1.ResultSetStats;
import com.google.spanner.v1.Session;
import com.google.spanner.v1.StructType;
import com.google.spanner.v1.Transaction;
import com.google.spanner.v1.TransactionSelector;
import com.google.spanner.v1.TypeCode;
import dev.crowfoot.bench.data.Item;
import dev.crowfoot.bench.data.Sql;
import java.io.IOException;
import java.io.InputStream;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/** The reply to each call. Rows are encoded once, so that the server costs little. */
final class Answers {
  private static final byte[] NOTHING = {};
  private static final MultiplexedSessionPrecommitToken TOKEN =
      MultiplexedSessionPrecommitToken.newBuilder()
          .setPrecommitToken(ByteString.copyFromUtf8("precommit-token"))
          .build();
  private static final Transaction TRANSACTION =
      Transaction.newBuilder().setId(ByteString.copyFromUtf8("transaction-0001")).build();
  private static final Transaction SNAPSHOT =
      Transaction.newBuilder()
          .setReadTimestamp(Timestamp.newBuilder().setSeconds(1_800_000_000))
          .build();
  private static final ResultSetMetadata NO_COLUMNS =
      ResultSetMetadata.newBuilder().setRowType(StructType.getDefaultInstance()).build();
  private static final ResultSetMetadata BEGUN =
      NO_COLUMNS.toBuilder().setTransaction(TRANSACTION).build();

  private final Heads googleSql = new Heads(Rows.type(false));
  private final Heads postgreSql = new Heads(Rows.type(true));
  private final byte[] last = encode(PartialResultSet.newBuilder().setLast(true));
  private final byte[] continued = encode(PartialResultSet.newBuilder().setPrecommitToken(TOKEN));
  private final byte[][] single = messages(1);
  private final byte[][] pages = messages(Rows.PER_MESSAGE);

  /** Answers a call of the named method. */
  Iterator<Message> to(String method, InputStream request) throws IOException {
    return switch (method) {
      case "CreateSession" -> one(session(CreateSessionRequest.parseFrom(request)));
      case "ExecuteStreamingSql" -> query(ExecuteSqlRequest.parseFrom(request));
      case "ExecuteSql" -> one(update(ExecuteSqlRequest.parseFrom(request)));
      case "ExecuteBatchDml" -> one(batch(ExecuteBatchDmlRequest.parseFrom(request)));
      case "BeginTransaction" -> one(encode(TRANSACTION.toBuilder().setPrecommitToken(TOKEN)));
      case "Commit" -> one(commit(CommitRequest.parseFrom(request)));
      default -> throw new IllegalArgumentException("No workload calls " + method + ".");
    };
  }

  private static byte[] session(CreateSessionRequest request) {
    return encode(
        Session.newBuilder()
            .setName(request.getDatabase() + "/sessions/benchmark")
            .setMultiplexed(true)
            .setCreateTime(Timestamp.newBuilder().setSeconds(System.currentTimeMillis() / 1000)));
  }

  private Iterator<Message> query(ExecuteSqlRequest request) {
    String sql = request.getSql();
    boolean postgresql = request.getSession().startsWith(Sql.POSTGRESQL_DATABASE);
    if (request.getQueryMode() == ExecuteSqlRequest.QueryMode.PLAN) {
      return one(encode(PartialResultSet.newBuilder().setMetadata(describe(request))), last);
    }
    if (sql.startsWith("UPDATE")) {
      ResultSet result = counted(request.getParams(), request.getTransaction().hasBegin());
      return one(
          encode(
              PartialResultSet.newBuilder()
                  .setMetadata(result.getMetadata())
                  .setStats(result.getStats())),
          continued,
          last);
    }
    if (sql.contains("database_dialect")) {
      return dialect(request, postgresql ? "POSTGRESQL" : "GOOGLE_STANDARD_SQL");
    }
    TransactionSelector selector = request.getTransaction();
    byte[] token = selector.hasBegin() || selector.hasId() ? continued : NOTHING;
    byte[] head = (postgresql ? postgreSql : googleSql).of(selector);
    long argument =
        request.getParams().getFieldsCount() == 0
            ? Long.parseLong(sql.substring(sql.lastIndexOf(' ') + 1))
            : argument(request.getParams(), "p1");
    if (sql.contains("WHERE")) {
      return one(head, single[Item.placeOf(argument)], token, last);
    }
    int count = Math.toIntExact(argument / Rows.PER_MESSAGE);
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new Message(
                    i == 0 ? head : NOTHING,
                    pages[i % pages.length],
                    token,
                    i == count - 1 ? last : NOTHING))
        .iterator();
  }

  private Iterator<Message> dialect(ExecuteSqlRequest request, String dialect) {
    StructType.Builder columns = StructType.newBuilder();
    PartialResultSet.Builder row = PartialResultSet.newBuilder();
    // The client inside PGAdapter asks for the option's name too.
    if (request.getSql().startsWith("select option_name")) {
      columns.addFields(Rows.field("option_name", TypeCode.STRING));
      row.addValues(Rows.text("database_dialect"));
    }
    columns.addFields(Rows.field("option_value", TypeCode.STRING));
    row.addValues(Rows.text(dialect));
    return one(new Heads(columns.build()).of(request.getTransaction()), encode(row), last);
  }

  private static byte[] update(ExecuteSqlRequest request) {
    ResultSet.Builder result =
        request.getQueryMode() == ExecuteSqlRequest.QueryMode.PLAN
            ? ResultSet.newBuilder()
                .setMetadata(describe(request))
                .setStats(ResultSetStats.newBuilder().setRowCountExact(0))
            : counted(request.getParams(), request.getTransaction().hasBegin()).toBuilder();
    return encode(result.setPrecommitToken(TOKEN));
  }

  private static byte[] batch(ExecuteBatchDmlRequest request) {
    ExecuteBatchDmlResponse.Builder reply = ExecuteBatchDmlResponse.newBuilder();
    for (ExecuteBatchDmlRequest.Statement statement : request.getStatementsList()) {
      boolean begins = reply.getResultSetsCount() == 0 && request.getTransaction().hasBegin();
      reply.addResultSets(counted(statement.getParams(), begins));
    }
    reply.getStatusBuilder();
    return encode(reply.setPrecommitToken(TOKEN));
  }

  /** The timestamp's seconds add up the ids and the cells, so a client can check what arrived. */
  private static byte[] commit(CommitRequest request) {
    long seconds = 0;
    for (Mutation mutation : request.getMutationsList()) {
      for (ListValue row : mutation.getInsert().getValuesList()) {
        seconds += Long.parseLong(row.getValues(0).getStringValue()) + row.getValuesCount();
      }
    }
    return encode(
        CommitResponse.newBuilder()
            .setCommitTimestamp(Timestamp.newBuilder().setSeconds(seconds).setNanos(1_000)));
  }

  private static ResultSet counted(Struct parameters, boolean begins) {
    long count = Sql.updateCount(argument(parameters, "p1"), argument(parameters, "p2"));
    return ResultSet.newBuilder()
        .setMetadata(begins ? BEGUN : NO_COLUMNS)
        .setStats(ResultSetStats.newBuilder().setRowCountExact(count))
        .build();
  }

  /** PGAdapter asks for the types when a statement is prepared. */
  private static ResultSetMetadata describe(ExecuteSqlRequest request) {
    ResultSetMetadata.Builder metadata =
        (request.getTransaction().hasBegin() ? BEGUN : NO_COLUMNS).toBuilder();
    if (request.getTransaction().hasSingleUse()) {
      metadata.setTransaction(SNAPSHOT);
    }
    StructType.Builder parameters = metadata.getUndeclaredParametersBuilder();
    parameters.addFields(Rows.field("p1", TypeCode.INT64));
    if (request.getSql().startsWith("UPDATE")) {
      parameters.addFields(Rows.field("p2", TypeCode.INT64));
      return metadata.build();
    }
    return metadata.setRowType(Rows.type(true)).build();
  }

  private static long argument(Struct parameters, String name) {
    return Long.parseLong(parameters.getFieldsOrThrow(name).getStringValue());
  }

  private static byte[][] messages(int rows) {
    return IntStream.range(0, Item.COUNT / rows)
        .mapToObj(i -> Rows.message(i * rows, rows))
        .toArray(byte[][]::new);
  }

  private static Iterator<Message> one(byte[]... parts) {
    return List.of(new Message(parts)).iterator();
  }

  /** The metadata that opens a result, for each way that a request names its transaction. */
  private static final class Heads {
    private final byte[] singleUse;
    private final byte[] beginning;
    private final byte[] inside;

    Heads(StructType columns) {
      ResultSetMetadata.Builder metadata = ResultSetMetadata.newBuilder().setRowType(columns);
      inside = head(metadata);
      beginning = head(metadata.setTransaction(TRANSACTION));
      singleUse = head(metadata.setTransaction(SNAPSHOT));
    }

    byte[] of(TransactionSelector selector) {
      if (selector.hasBegin()) {
        return beginning;
      }
      return selector.hasId() ? inside : singleUse;
    }

    private static byte[] head(ResultSetMetadata.Builder metadata) {
      return encode(PartialResultSet.newBuilder().setMetadata(metadata));
    }
  }
}
