package dev.crowfoot.internal.sql;

import static dev.crowfoot.Dialect.GOOGLE_STANDARD_SQL;
import static dev.crowfoot.Dialect.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crowfoot.Column;
import dev.crowfoot.Dialect;
import dev.crowfoot.IsolationLevel;
import dev.crowfoot.Option;
import dev.crowfoot.Priority;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Staleness;
import dev.crowfoot.StatementKind;
import dev.crowfoot.Type;
import dev.crowfoot.internal.sql.ClientStatement.AbortBatch;
import dev.crowfoot.internal.sql.ClientStatement.Begin;
import dev.crowfoot.internal.sql.ClientStatement.Commit;
import dev.crowfoot.internal.sql.ClientStatement.Explain;
import dev.crowfoot.internal.sql.ClientStatement.Partition;
import dev.crowfoot.internal.sql.ClientStatement.Release;
import dev.crowfoot.internal.sql.ClientStatement.Reset;
import dev.crowfoot.internal.sql.ClientStatement.ResetAll;
import dev.crowfoot.internal.sql.ClientStatement.Rollback;
import dev.crowfoot.internal.sql.ClientStatement.RollbackTo;
import dev.crowfoot.internal.sql.ClientStatement.RunBatch;
import dev.crowfoot.internal.sql.ClientStatement.RunPartition;
import dev.crowfoot.internal.sql.ClientStatement.RunPartitionedQuery;
import dev.crowfoot.internal.sql.ClientStatement.Savepoint;
import dev.crowfoot.internal.sql.ClientStatement.SetTransaction;
import dev.crowfoot.internal.sql.ClientStatement.Show;
import dev.crowfoot.internal.sql.ClientStatement.ShowState;
import dev.crowfoot.internal.sql.ClientStatement.StartBatch;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ClientStatementTest {
  private static final Option<?> READ_ONLY = Settings.READ_ONLY.to(true);
  private static final Option<?> REPEATABLE =
      Settings.ISOLATION_LEVEL.to(IsolationLevel.REPEATABLE_READ);

  @Test
  void transactions() {
    assertMeans(
        new Begin(List.of()),
        "begin",
        "START",
        "BEGIN WORK",
        "start transaction isolation level default not deferrable");
    assertMeans(
        new Begin(List.of(READ_ONLY, REPEATABLE)),
        "BEGIN READ ONLY ISOLATION LEVEL REPEATABLE READ",
        "begin transaction isolation level repeatable read, read write, read only");
    assertMeans(new Commit(), "COMMIT", "commit transaction", "END WORK AND NO CHAIN");
    assertMeans(new Rollback(), "ROLLBACK", "abort", "ROLLBACK TRANSACTION AND NO CHAIN");
    assertMeans(new SetTransaction(List.of(READ_ONLY)), "SET TRANSACTION READ ONLY");
    assertMeans(
        new SetTransaction(List.of(REPEATABLE)),
        "set transaction isolation level repeatable read",
        "set transaction_isolation = 'repeatable read'");
  }

  @Test
  void savepoints() {
    assertMeans(new Savepoint("a"), "SAVEPOINT a");
    assertMeans(new Release("a"), "RELEASE a", "release savepoint a");
    assertMeans(new Release("savepoint"), "RELEASE savepoint");
    assertMeans(new RollbackTo("a"), "ROLLBACK TO a", "rollback work to savepoint a");
    assertThat(parse("SAVEPOINT Big", POSTGRESQL)).isEqualTo(new Savepoint("big"));
    assertThat(parse("SAVEPOINT \"B\"\"g\"", POSTGRESQL)).isEqualTo(new Savepoint("B\"g"));
    assertThat(parse("SAVEPOINT `B g`", GOOGLE_STANDARD_SQL)).isEqualTo(new Savepoint("B g"));
  }

  @Test
  void batches() {
    assertMeans(new StartBatch(true), "START BATCH DDL");
    assertMeans(new StartBatch(false), "start batch dml");
    assertMeans(new RunBatch(), "RUN BATCH");
    assertMeans(new AbortBatch(), "ABORT BATCH");
    assertThat(SqlCache.parse("RUN BATCH", POSTGRESQL).returnsRows()).isTrue();
    assertThat(SqlCache.parse("ABORT BATCH", POSTGRESQL).returnsRows()).isFalse();
  }

  @Test
  void set() {
    assertSets(
        READ_ONLY,
        "SET READONLY = true",
        "set spanner.readonly to on",
        "SET SESSION read_only='t'",
        "SET DEFAULT_TRANSACTION_READ_ONLY = 1",
        "SET SESSION CHARACTERISTICS AS TRANSACTION READ ONLY");
    assertSets(
        REPEATABLE,
        "SET default_transaction_isolation TO repeatable read",
        "SET isolation_level = \"REPEATABLE_READ\"");
    assertSets(
        Settings.STATEMENT_TIMEOUT.to(Duration.ofMillis(1500)),
        "SET STATEMENT_TIMEOUT = '1500ms'",
        "SET STATEMENT_TIMEOUT = 1500",
        "SET STATEMENT_TIMEOUT = 1.5s");
    assertSets(
        Settings.STATEMENT_TIMEOUT.to(Duration.ZERO),
        "SET STATEMENT_TIMEOUT = NULL",
        "SET STATEMENT_TIMEOUT TO DEFAULT");
    assertSets(Settings.MAX_COMMIT_DELAY.to(Optional.empty()), "SET MAX_COMMIT_DELAY = NULL");
    assertSets(Settings.RPC_PRIORITY.to(Priority.UNSPECIFIED), "SET RPC_PRIORITY = 'NULL'");
    assertSets(Settings.BATCH_DML_UPDATE_COUNT.to(-1L), "SET batch_dml_update_count=-1");
    assertSets(Settings.STATEMENT_TAG.to(""), "SET STATEMENT_TAG = ''", "SET STATEMENT_TAG = NULL");
    assertSets(Settings.STATEMENT_TAG.to("a; --b"), "SET STATEMENT_TAG = 'a; --b'");
    assertSets(
        Settings.READ_ONLY_STALENESS.to(Staleness.max(Duration.ofSeconds(10))),
        "SET READ_ONLY_STALENESS = 'MAX_STALENESS 10s'");
    assertSets(
        Settings.PROTO_DESCRIPTORS_FILE_PATH.to("C:\\new\\types.pb"),
        "SET PROTO_DESCRIPTORS_FILE_PATH = 'C:\\new\\types.pb'");
    assertSets(Settings.option("timezone", "UTC"), "SET TIME ZONE 'UTC'");
    assertMeans(new ClientStatement.Set(List.of(READ_ONLY), true), "SET LOCAL readonly = true");
  }

  @Test
  void everyFormOfLiteralIsAValue() {
    for (String literal : List.of("'it\\'s'", "\"it's\"", "'''it's'''", "r\"it's\"")) {
      assertThat(parse("SET statement_tag = " + literal, GOOGLE_STANDARD_SQL))
          .isEqualTo(new ClientStatement.Set(List.of(Settings.STATEMENT_TAG.to("it's")), false));
    }
    for (String literal : List.of("'it''s'", "E'it\\'s'", "$a$it's$a$", "e'it' --'\n'\\'s'")) {
      assertThat(parse("SET statement_tag = " + literal, POSTGRESQL))
          .isEqualTo(new ClientStatement.Set(List.of(Settings.STATEMENT_TAG.to("it's")), false));
    }
  }

  @Test
  void reset() {
    assertMeans(new ResetAll(), "RESET ALL");
    assertMeans(
        new Reset(Settings.RPC_PRIORITY, false),
        "RESET spanner.rpc_priority",
        "SET rpc_priority = DEFAULT");
    assertMeans(new Reset(Settings.RPC_PRIORITY, true), "SET LOCAL rpc_priority TO DEFAULT");
  }

  @Test
  void show() {
    assertThat(parse("show variable retry_aborts_internally", GOOGLE_STANDARD_SQL))
        .isEqualTo(
            new Show(
                Settings.RETRY_ABORTS_INTERNALLY,
                new Column("RETRY_ABORTS_INTERNALLY", Type.BOOL)));
    assertThat(parse("SHOW spanner.max_partitions", POSTGRESQL))
        .isEqualTo(
            new Show(Settings.MAX_PARTITIONS, new Column("SPANNER.MAX_PARTITIONS", Type.INT64)));
    assertMeans(
        new Show(Settings.AUTOCOMMIT, new Column("AUTOCOMMIT", Type.BOOL)), "SHOW AUTOCOMMIT");
    assertMeans(
        new Show(Settings.ISOLATION_LEVEL, new Column("transaction_isolation", Type.STRING)),
        "SHOW TRANSACTION ISOLATION LEVEL",
        "SHOW VARIABLE transaction_isolation");
    assertMeans(
        new Show(
            Settings.ISOLATION_LEVEL, new Column("default_transaction_isolation", Type.STRING)),
        "SHOW DEFAULT_TRANSACTION_ISOLATION");
    assertThat(parse("SHOW VARIABLE READ_TIMESTAMP", GOOGLE_STANDARD_SQL))
        .isEqualTo(
            new ShowState(
                ShowState.Kind.READ_TIMESTAMP,
                List.of(new Column("READ_TIMESTAMP", Type.TIMESTAMP))));
    assertThat(parse("SHOW spanner.commit_response", POSTGRESQL))
        .isEqualTo(
            new ShowState(
                ShowState.Kind.COMMIT_RESPONSE,
                List.of(
                    new Column("SPANNER.COMMIT_TIMESTAMP", Type.TIMESTAMP),
                    new Column("SPANNER.MUTATION_COUNT", Type.INT64))));
  }

  @Test
  void partitions() {
    assertMeans(new RunPartition("abc"), "RUN PARTITION 'abc'");
    assertMeans(new RunPartition(null), "RUN PARTITION", "RUN PARTITION ?");
    assertThat(SqlCache.parse("RUN PARTITION 'abc'", POSTGRESQL).parameterNames()).isEmpty();
    assertThat(SqlCache.parse("RUN PARTITION $1", POSTGRESQL).parameterNames())
        .containsExactly("p1");
    assertThat(SqlCache.parse("RUN PARTITION @t", GOOGLE_STANDARD_SQL).parameterNames())
        .containsExactly("t");

    ParsedSql outer =
        SqlCache.parse("@{a=1} PARTITION @{STATEMENT_TAG='t'}SELECT ?", GOOGLE_STANDARD_SQL);
    assertThat(((Partition) outer.client()).query().sql(true)).isEqualTo("@{a=1} SELECT @p1");
    assertThat(outer.parameterNames()).containsExactly("p1");
    assertThat(outer.hints()).containsExactly(Settings.STATEMENT_TAG.to("t"));
    RunPartitionedQuery run =
        (RunPartitionedQuery) parse("run partitioned query(select 1)", POSTGRESQL);
    assertThat(run.query().text()).isEqualTo("(select 1)");
  }

  @Test
  void explain() {
    assertExplains("EXPLAIN SELECT 1", "SELECT 1", false);
    assertExplains(
        "explain (select 1) union all (select 2)", "(select 1) union all (select 2)", false);
    assertExplains("EXPLAIN ANALYZE DELETE FROM t", "DELETE FROM t", true);
    assertExplains("EXPLAIN ANALYSE /*@ a=1 */ (SELECT 1)", "/*@ a=1 */ (SELECT 1)", true);
    assertExplains("EXPLAIN (ANALYZE) SELECT 1", "SELECT 1", true);
    assertExplains("EXPLAIN (ANALYZE on) SELECT 1", "SELECT 1", true);
    assertExplains("EXPLAIN (ANALYZE FALSE) SELECT 1", "SELECT 1", false);
    assertRefused(
        "UNIMPLEMENTED",
        "EXPLAIN VERBOSE SELECT 1",
        "EXPLAIN ANALYZE VERBOSE SELECT 1",
        "EXPLAIN (FORMAT JSON) SELECT 1",
        "EXPLAIN (ANALYZE, COSTS) SELECT 1");
  }

  @Test
  void mistakesGetTheRightForm() {
    assertRefused(
        "SERIALIZABLE | REPEATABLE READ",
        "BEGIN ISOLATION LEVEL READ COMMITTED",
        "BEGIN READ",
        "BEGIN READ ONLY,",
        "SET TRANSACTION");
    assertRefused("COMMIT [TRANSACTION]", "COMMIT AND CHAIN", "COMMIT now", "COMMIT /* open");
    assertRefused("TO [SAVEPOINT] name", "ROLLBACK TO", "ROLLBACK a");
    assertRefused(
        "one statement at a time", "BEGIN; DELETE FROM t", "SET readonly = true; SELECT 1");
    assertRefused("{DDL | DML}", "START BATCH");
    assertRefused("RUN BATCH", "RUN", "RUN PARTITION 1", "RUN PARTITIONED SELECT 1");
    assertRefused(
        "name {= | TO} value",
        "SET",
        "SET readonly true",
        "SET readonly =",
        "SET statement_tag = ?",
        "SET statement_tag = 'a' 'b'",
        "SET statement_tag = 'open");
    assertRefused(
        "The nearest is 'readonly'",
        "SET readonyl = true",
        "RESET redonly",
        "SHOW VARIABLE readon",
        "SHOW readonyl",
        "SHOW spanner.readon");
    assertRefused("LOW, MEDIUM, HIGH", "SET rpc_priority = 'URGENT'");
    assertRefused("opposite", "SHOW disable_route_to_leader");
    assertRefused("Only a query", "PARTITION DELETE FROM t", "EXPLAIN DROP TABLE t");
    assertRefused("cannot be explained", "EXPLAIN EXPLAIN SELECT 1", "PARTITION COMMIT");
    assertRefused(
        "Malformed",
        "EXPLAIN",
        "EXPLAIN ANALYZE;",
        "EXPLAIN (ANALYZE maybe) SELECT 1",
        "PARTITION");
  }

  private static void assertExplains(String text, String inner, boolean analyze) {
    for (Dialect dialect : Dialect.values()) {
      Explain explain = (Explain) parse(text, dialect);
      assertThat(explain.statement().text()).isEqualTo(inner);
      assertThat(explain.analyze()).as(text).isEqualTo(analyze);
    }
  }

  private static void assertSets(Option<?> option, String... texts) {
    assertMeans(new ClientStatement.Set(List.of(option), false), texts);
  }

  private static void assertMeans(ClientStatement expected, String... texts) {
    for (Dialect dialect : Dialect.values()) {
      for (String text : texts) {
        for (String form : List.of(text, text + ";", "/* a */ " + text + " -- b\n; -- c")) {
          assertThat(parse(form, dialect)).as("%s: %s", dialect, form).isEqualTo(expected);
        }
      }
    }
  }

  private static void assertRefused(String message, String... texts) {
    for (Dialect dialect : Dialect.values()) {
      for (String text : texts) {
        assertThatThrownBy(() -> parse(text, dialect), "%s: %s", dialect, text)
            .isInstanceOf(SpannerException.class)
            .hasMessageContaining(message);
      }
    }
  }

  private static ClientStatement parse(String text, Dialect dialect) {
    ParsedSql sql = SqlCache.parse(text, dialect);
    assertThat(sql.kind()).as(text).isEqualTo(StatementKind.CLIENT);
    return sql.client();
  }
}
