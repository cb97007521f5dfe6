package dev.crowfoot.testkit;

import static dev.crowfoot.testkit.RawClient.BEGIN;
import static dev.crowfoot.testkit.RawClient.SINGLE_USE;
import static dev.crowfoot.testkit.RawClient.id;
import static dev.crowfoot.testkit.RawClient.in;
import static dev.crowfoot.testkit.RawClient.insert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import com.google.protobuf.Timestamp;
import com.google.spanner.admin.database.v1.UpdateDatabaseDdlRequest;
import com.google.spanner.v1.BatchCreateSessionsRequest;
import com.google.spanner.v1.CommitRequest;
import com.google.spanner.v1.CommitResponse;
import com.google.spanner.v1.DeleteSessionRequest;
import com.google.spanner.v1.DirectedReadOptions;
import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.PartialResultSet;
import com.google.spanner.v1.RequestOptions;
import com.google.spanner.v1.ResultSet;
import com.google.spanner.v1.Session;
import com.google.spanner.v1.Transaction;
import com.google.spanner.v1.TransactionOptions;
import com.google.spanner.v1.TransactionSelector;
import java.time.Duration;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each rule can fail a test: a client breaks it, and closing the database names it and no other.
 */
class RulesTest {
  private static final String DML = "UPDATE pet SET name = 'a' WHERE true";
  private static final String LEADER = "x-goog-spanner-route-to-leader";

  record Case(Rule rule, String text, Consumer<RawClient> misuse) {
    @Override
    public String toString() {
      return rule + ": " + text;
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void aBreachFailsTheTest(Case breach) {
    assertThatThrownBy(() -> run(breach.misuse(), db -> {}))
        .isInstanceOf(AssertionError.class)
        .satisfies(
            error ->
                assertThat(error.getMessage().lines().filter(line -> line.matches("  [A-Z_]+: .*")))
                    .singleElement()
                    .asString()
                    .startsWith("  " + breach.rule())
                    .contains(breach.text()));
  }

  @Test
  void everyRuleHasACase() {
    assertThat(cases().map(Case::rule)).contains(Rule.values());
  }

  @Test
  void aWaivedRuleIsStillRefusedButFailsNothing() {
    run(
        c ->
            assertThat(c.send("ExecuteSql", c.sql(BEGIN, 0, DML)).code())
                .isEqualTo(StatusCode.INVALID_ARGUMENT),
        db -> db.waive(Rule.SEQNO));
  }

  private static void run(Consumer<RawClient> client, Consumer<TestDatabase> setUp) {
    TestDatabase db = TestDatabase.open(Backend.SCRIPTED, SqlDialect.GOOGLE_SQL);
    db.answer("UPDATE", Answer.count(1)).answer("FROM pet", Answer.rows("id INT64").row(1).row(2));
    db.strict().settleWithin(Duration.ZERO);
    setUp.accept(db);
    try (RawClient raw = new RawClient(db);
        db) {
      client.accept(raw);
    }
  }

  static Stream<Case> cases() {
    return Stream.of(headers(), order(), commits(), options(), others()).flatMap(List::stream);
  }

  private static List<Case> headers() {
    return List.of(
        header("google-cloud-resource-prefix", ""),
        header("x-goog-request-params", "session=other"),
        header("x-goog-api-client", ""),
        header("x-goog-spanner-request-id", "1.xyz.1.1.1.1"),
        new Case(
            Rule.HEADERS,
            "used before",
            c -> {
              c.headers.put("x-goog-spanner-request-id", "1.0123456789abcdef.9.1.1.1");
              c.execute(SINGLE_USE, 0, "SELECT 1");
              c.execute(SINGLE_USE, 0, "SELECT 1");
            }),
        new Case(
            Rule.HEADERS,
            "read-only call is routed",
            c -> {
              c.headers.put(LEADER, "true");
              c.execute(SINGLE_USE, 0, "SELECT 1");
            }),
        new Case(
            Rule.HEADERS,
            "write is not routed",
            c -> {
              c.headers.put(LEADER, "true");
              c.session = c.createSession(true).getName();
              ResultSet first = c.execute(BEGIN, 1, DML);
              c.headers.remove(LEADER);
              c.rollback(in(first));
            }));
  }

  private static Case header(String name, String value) {
    return new Case(
        Rule.HEADERS,
        name,
        c -> {
          c.headers.put(name, value);
          c.execute(SINGLE_USE, 0, "SELECT 1");
        });
  }

  private static List<Case> order() {
    return List.of(
        new Case(
            Rule.SEQNO,
            "needs a seqno",
            c -> c.send("ExecuteSql", c.sql(BEGIN, 0, "/* x */ @{a=1} " + DML)).code()),
        second(Rule.SEQNO, "different request", (c, in) -> c.sql(in, 5, DML + " ")),
        second(Rule.SEQNO, "out-of-order", (c, in) -> c.sql(in, 4, DML)),
        second(
            Rule.TAGS,
            "'other'",
            (c, in) ->
                c.sql(in, 6, DML)
                    .setRequestOptions(RequestOptions.newBuilder().setTransactionTag("other"))),
        second(
            Rule.OPTIONS,
            "Directed reads",
            (c, in) ->
                c.sql(in, 6, "SELECT 1")
                    .setDirectedReadOptions(DirectedReadOptions.getDefaultInstance())),
        second(
            Rule.TRANSACTION_STATE,
            "not found",
            (c, in) -> c.sql(id(ByteString.copyFromUtf8("x")), 6, DML)),
        second(
            Rule.TRANSACTION_STATE,
            "already ended",
            (c, in) -> {
              c.rollback(in);
              return c.sql(in, 6, DML);
            }),
        new Case(
            Rule.LAST_STATEMENT,
            "follows the last",
            c -> {
              ResultSet first =
                  c.send("ExecuteSql", c.sql(BEGIN, 1, DML).setLastStatement(true))
                      .reply(ResultSet.parser());
              c.send("ExecuteSql", c.sql(in(first), 2, "SELECT 1")).code();
              c.rollback(in(first));
            }),
        new Case(
            Rule.TRANSACTION_STATE,
            "invalidated",
            c -> {
              c.session = c.createSession(false).getName();
              ResultSet first = c.execute(BEGIN, 1, DML);
              c.execute(SINGLE_USE, 0, "SELECT 1");
              c.send("Commit", c.commit(first)).code();
              c.send("DeleteSession", DeleteSessionRequest.newBuilder().setName(c.session)).code();
            }));
  }

  private static Case second(
      Rule rule,
      String text,
      BiFunction<RawClient, TransactionSelector, ExecuteSqlRequest.Builder> request) {
    return new Case(
        rule,
        text,
        c -> {
          TransactionSelector in = in(c.execute(BEGIN, 5, DML));
          c.send("ExecuteSql", request.apply(c, in)).code();
          c.rollback(in);
        });
  }

  private static List<Case> commits() {
    return List.of(
        new Case(
            Rule.PRECOMMIT_TOKEN,
            "no precommit token",
            c -> c.send("Commit", c.commit(c.execute(BEGIN, 1, DML)).clearPrecommitToken()).code()),
        new Case(
            Rule.PRECOMMIT_TOKEN,
            "number 0, but 1",
            c -> {
              ResultSet first = c.execute(BEGIN, 1, DML);
              c.execute(in(first), 2, DML);
              c.send("Commit", c.commit(first)).code();
            }),
        new Case(
            Rule.PRECOMMIT_TOKEN,
            "not one of this transaction's",
            c -> {
              ResultSet other = c.execute(BEGIN, 1, DML);
              c.rollback(in(other));
              c.send("Commit", c.commit(in(c.execute(BEGIN, 1, DML)), other.getPrecommitToken()))
                  .code();
            }),
        new Case(
            Rule.PRECOMMIT_TOKEN,
            "repeats its mutations",
            c -> {
              c.db.on("Commit").inject(Fault.commitRetry());
              CommitRequest.Builder commit =
                  c.commit(c.execute(BEGIN, 1, DML)).addMutations(insert(1));
              CommitResponse retry = c.send("Commit", commit).reply(CommitResponse.parser());
              c.send("Commit", commit.setPrecommitToken(retry.getPrecommitToken())).code();
            }),
        new Case(
            Rule.TRANSACTION_LEFT_OPEN,
            "neither committed",
            c -> {
              c.db.on("Commit").inject(Fault.commitRetry());
              c.send("Commit", c.commit(c.execute(BEGIN, 1, DML))).code();
            }),
        new Case(
            Rule.MUTATION_KEY,
            "mutations alone",
            c -> {
              Transaction begun =
                  c.send(
                          "BeginTransaction",
                          c.begin(DirectSql.READ_WRITE).setMutationKey(insert(2)))
                      .reply(Transaction.parser());
              c.send(
                      "Commit",
                      c.commit(id(begun.getId()), begun.getPrecommitToken())
                          .addMutations(insert(1)))
                  .code();
            }),
        new Case(
            Rule.PREVIOUS_TRANSACTION_ID,
            "without naming it",
            c -> {
              c.db.on("Commit").abort();
              c.send("Commit", c.commit(c.execute(BEGIN, 1, DML))).code();
              c.send("Commit", c.commit(c.execute(BEGIN, 1, DML))).code();
            }),
        new Case(
            Rule.PREVIOUS_TRANSACTION_ID,
            "not an attempt that failed",
            c -> {
              ResultSet first = c.execute(BEGIN, 1, DML);
              c.send("Commit", c.commit(first)).code();
              TransactionSelector.Builder again = BEGIN.toBuilder();
              again
                  .getBeginBuilder()
                  .getReadWriteBuilder()
                  .setMultiplexedSessionPreviousTransactionId(in(first).getId());
              c.rollback(in(c.execute(again.build(), 1, DML)));
            }),
        new Case(
            Rule.OPTIONS,
            "max_commit_delay",
            c ->
                c.send(
                        "Commit",
                        c.commit(c.execute(BEGIN, 1, DML))
                            .setMaxCommitDelay(
                                com.google.protobuf.Duration.newBuilder().setSeconds(1)))
                    .code()));
  }

  private static List<Case> options() {
    TransactionOptions readOnly =
        TransactionOptions.newBuilder()
            .setReadOnly(TransactionOptions.ReadOnly.getDefaultInstance())
            .build();
    TransactionOptions partitioned =
        TransactionOptions.newBuilder()
            .setPartitionedDml(TransactionOptions.PartitionedDml.getDefaultInstance())
            .build();
    return List.of(
        begin("no mode", TransactionOptions.newBuilder()),
        begin("change streams", readOnly.toBuilder().setExcludeTxnFromChangeStreams(true)),
        begin(
            "REPEATABLE_READ",
            partitioned.toBuilder()
                .setIsolationLevel(TransactionOptions.IsolationLevel.REPEATABLE_READ)),
        begin(
            "Bounded staleness",
            readOnly.toBuilder()
                .setReadOnly(
                    TransactionOptions.ReadOnly.newBuilder()
                        .setMinReadTimestamp(Timestamp.getDefaultInstance()))),
        new Case(
            Rule.OPTIONS,
            "DML statements",
            c -> c.send("ExecuteSql", c.sql(SINGLE_USE, 1, DML)).code()),
        new Case(
            Rule.OPTIONS,
            "Data Boost",
            c ->
                c.send("ExecuteSql", c.sql(SINGLE_USE, 0, "SELECT 1").setDataBoostEnabled(true))
                    .code()),
        new Case(
            Rule.OPTIONS,
            "must begin with",
            c ->
                c.send("ExecuteSql", c.sql(BEGIN.toBuilder().setBegin(partitioned).build(), 1, DML))
                    .code()),
        new Case(
            Rule.OPTIONS,
            "exactly one",
            c -> {
              TransactionSelector in =
                  id(
                      c.send("BeginTransaction", c.begin(partitioned))
                          .reply(Transaction.parser())
                          .getId());
              c.execute(in, 1, DML);
              c.send("ExecuteSql", c.sql(in, 2, DML)).code();
            }),
        new Case(
            Rule.OPTIONS,
            "is committed or rolled back",
            c ->
                c.send(
                        "Commit",
                        c.commit(
                            c.execute(BEGIN.toBuilder().setBegin(readOnly).build(), 0, "SELECT 1")))
                    .code()));
  }

  private static Case begin(String text, TransactionOptions.Builder options) {
    return new Case(
        Rule.OPTIONS, text, c -> c.send("BeginTransaction", c.begin(options.build())).code());
  }

  private static List<Case> others() {
    return List.of(
        resume("must name the transaction", (request, in) -> request),
        resume("differs from", (request, in) -> request.setTransaction(in).setSeqno(2)),
        resume(
            "token is unknown",
            (request, in) ->
                request.setTransaction(in).setResumeToken(ByteString.copyFromUtf8("x"))),
        new Case(
            Rule.SESSIONS,
            "cannot be deleted",
            c ->
                c.send("DeleteSession", DeleteSessionRequest.newBuilder().setName(c.session))
                    .code()),
        new Case(
            Rule.SESSIONS,
            "regular sessions",
            c ->
                c.send(
                        "BatchCreateSessions",
                        BatchCreateSessionsRequest.newBuilder()
                            .setDatabase(c.db.name())
                            .setSessionCount(1)
                            .setSessionTemplate(Session.newBuilder().setMultiplexed(true)))
                    .code()),
        ddl("operation id", "1-2", "DROP TABLE a"),
        ddl("semicolon", "op1", "DROP TABLE a;\n"),
        new Case(Rule.SESSION_LEFT_OPEN, "not deleted", c -> c.createSession(false)),
        new Case(Rule.TRANSACTION_LEFT_OPEN, "neither committed", c -> c.execute(BEGIN, 1, DML)),
        new Case(
            Rule.CALL_LEFT_OPEN,
            "has not ended",
            c -> {
              Gate gate = c.db.on("ExecuteStreamingSql").holdAt(1);
              c.send("ExecuteStreamingSql", c.sql(SINGLE_USE, 0, "SELECT 1"));
              gate.await();
            }),
        new Case(Rule.UNUSED_FAULT, "fail(ABORTED) on Comit", c -> c.db.on("Comit").abort()));
  }

  private static Case resume(
      String text,
      BiFunction<ExecuteSqlRequest.Builder, TransactionSelector, ExecuteSqlRequest.Builder>
          change) {
    return new Case(
        Rule.RESUME,
        text,
        c -> {
          c.db.cuts(Cuts.rows(1));
          ExecuteSqlRequest.Builder request = c.sql(BEGIN, 1, "SELECT id FROM pet");
          PartialResultSet first =
              c.send("ExecuteStreamingSql", request).reply(PartialResultSet.parser());
          TransactionSelector in = id(first.getMetadata().getTransaction().getId());
          c.send(
                  "ExecuteStreamingSql",
                  change.apply(request.setResumeToken(first.getResumeToken()), in))
              .code();
          c.rollback(in);
        });
  }

  private static Case ddl(String text, String operationId, String sql) {
    return new Case(
        Rule.DDL,
        text,
        c ->
            c.send(
                    "UpdateDatabaseDdl",
                    UpdateDatabaseDdlRequest.newBuilder()
                        .setDatabase(c.db.name())
                        .setOperationId(operationId)
                        .addStatements(sql))
                .code());
  }
}
