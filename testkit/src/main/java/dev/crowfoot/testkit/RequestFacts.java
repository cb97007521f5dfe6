package dev.crowfoot.testkit;

import com.google.protobuf.ByteString;
import com.google.protobuf.Empty;
import com.google.protobuf.Message;
import com.google.spanner.admin.database.v1.UpdateDatabaseDdlRequest;
import com.google.spanner.v1.BatchCreateSessionsRequest;
import com.google.spanner.v1.BatchWriteRequest;
import com.google.spanner.v1.BeginTransactionRequest;
import com.google.spanner.v1.CommitRequest;
import com.google.spanner.v1.CreateSessionRequest;
import com.google.spanner.v1.DeleteSessionRequest;
import com.google.spanner.v1.ExecuteBatchDmlRequest;
import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.GetSessionRequest;
import com.google.spanner.v1.PartitionQueryRequest;
import com.google.spanner.v1.PartitionReadRequest;
import com.google.spanner.v1.ReadRequest;
import com.google.spanner.v1.RequestOptions;
import com.google.spanner.v1.RollbackRequest;
import com.google.spanner.v1.TransactionSelector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parts that Spanner's data requests have in common. A part that one lacks is empty. */
record RequestFacts(
    Message message,
    String resource,
    TransactionSelector selector,
    RequestOptions options,
    List<String> statements,
    ByteString resumeToken) {

  /** Returns null for a method that the strict Spanner only passes on. */
  static @Nullable RequestFacts parse(String method, byte[] bytes) {
    return switch (method) {
      case "ExecuteSql", "ExecuteStreamingSql" -> {
        var r = Transport.parse(ExecuteSqlRequest.parser(), bytes);
        yield new RequestFacts(
            r,
            r.getSession(),
            orStrong(r.getTransaction()),
            r.getRequestOptions(),
            List.of(r.getSql()),
            r.getResumeToken());
      }
      case "Read", "StreamingRead" -> {
        var r = Transport.parse(ReadRequest.parser(), bytes);
        yield new RequestFacts(
            r,
            r.getSession(),
            orStrong(r.getTransaction()),
            r.getRequestOptions(),
            List.of(r.getTable()),
            r.getResumeToken());
      }
      case "ExecuteBatchDml" -> {
        var r = Transport.parse(ExecuteBatchDmlRequest.parser(), bytes);
        yield of(r, r.getSession())
            .in(orStrong(r.getTransaction()), r.getRequestOptions())
            .running(
                r.getStatementsList().stream()
                    .map(ExecuteBatchDmlRequest.Statement::getSql)
                    .toList());
      }
      case "BeginTransaction" -> {
        var r = Transport.parse(BeginTransactionRequest.parser(), bytes);
        yield of(r, r.getSession())
            .in(
                TransactionSelector.newBuilder().setBegin(r.getOptions()).build(),
                r.getRequestOptions());
      }
      case "Commit" -> {
        var r = Transport.parse(CommitRequest.parser(), bytes);
        TransactionSelector selector =
            r.hasSingleUseTransaction()
                ? TransactionSelector.newBuilder().setSingleUse(r.getSingleUseTransaction()).build()
                : byId(r.getTransactionId());
        yield of(r, r.getSession()).in(selector, r.getRequestOptions());
      }
      case "Rollback" -> {
        var r = Transport.parse(RollbackRequest.parser(), bytes);
        yield of(r, r.getSession())
            .in(byId(r.getTransactionId()), RequestOptions.getDefaultInstance());
      }
      case "PartitionQuery" -> {
        var r = Transport.parse(PartitionQueryRequest.parser(), bytes);
        yield of(r, r.getSession())
            .in(orStrong(r.getTransaction()), RequestOptions.getDefaultInstance())
            .running(List.of(r.getSql()));
      }
      case "PartitionRead" -> {
        var r = Transport.parse(PartitionReadRequest.parser(), bytes);
        yield of(r, r.getSession())
            .in(orStrong(r.getTransaction()), RequestOptions.getDefaultInstance())
            .running(List.of(r.getTable()));
      }
      case "BatchWrite" -> {
        var r = Transport.parse(BatchWriteRequest.parser(), bytes);
        yield of(r, r.getSession());
      }
      case "CreateSession" -> {
        var r = Transport.parse(CreateSessionRequest.parser(), bytes);
        yield of(r, r.getDatabase());
      }
      case "BatchCreateSessions" -> {
        var r = Transport.parse(BatchCreateSessionsRequest.parser(), bytes);
        yield of(r, r.getDatabase());
      }
      case "GetSession" -> {
        var r = Transport.parse(GetSessionRequest.parser(), bytes);
        yield of(r, r.getName());
      }
      case "DeleteSession" -> {
        var r = Transport.parse(DeleteSessionRequest.parser(), bytes);
        yield of(r, r.getName());
      }
      case "UpdateDatabaseDdl" -> {
        var r = Transport.parse(UpdateDatabaseDdlRequest.parser(), bytes);
        yield of(r, r.getDatabase()).running(r.getStatementsList());
      }
      default -> null;
    };
  }

  static RequestFacts none() {
    return of(Empty.getDefaultInstance(), "");
  }

  String database() {
    int sessions = resource.indexOf("/sessions/");
    return sessions < 0 ? resource : resource.substring(0, sessions);
  }

  /** Returns the request without what may differ when it is resent, resumed or replayed. */
  Message essence() {
    Message.Builder essence = message.toBuilder();
    for (String name : List.of("transaction", "resume_token", "routing_hint")) {
      var field = essence.getDescriptorForType().findFieldByName(name);
      if (field != null) {
        essence.clearField(field);
      }
    }
    return essence.build();
  }

  private static RequestFacts of(Message message, String resource) {
    return new RequestFacts(
        message,
        resource,
        TransactionSelector.getDefaultInstance(),
        RequestOptions.getDefaultInstance(),
        List.of(),
        ByteString.EMPTY);
  }

  private RequestFacts in(TransactionSelector transaction, RequestOptions requestOptions) {
    return new RequestFacts(
        message, resource, transaction, requestOptions, statements, resumeToken);
  }

  private RequestFacts running(List<String> sql) {
    return new RequestFacts(message, resource, selector, options, sql, resumeToken);
  }

  private static TransactionSelector byId(ByteString id) {
    return TransactionSelector.newBuilder().setId(id).build();
  }

  private static TransactionSelector orStrong(TransactionSelector selector) {
    if (selector.getSelectorCase() != TransactionSelector.SelectorCase.SELECTOR_NOT_SET) {
      return selector;
    }
    TransactionSelector.Builder strong = TransactionSelector.newBuilder();
    strong.getSingleUseBuilder().getReadOnlyBuilder().setStrong(true);
    return strong.build();
  }
}
