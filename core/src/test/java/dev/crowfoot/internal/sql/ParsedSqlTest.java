package dev.crowfoot.internal.sql;

import static dev.crowfoot.Dialect.GOOGLE_STANDARD_SQL;
import static dev.crowfoot.Dialect.POSTGRESQL;
import static dev.crowfoot.StatementKind.DDL;
import static dev.crowfoot.StatementKind.DML;
import static dev.crowfoot.StatementKind.DML_RETURNING;
import static dev.crowfoot.StatementKind.QUERY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crowfoot.Dialect;
import dev.crowfoot.Priority;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.StatementKind;
import org.junit.jupiter.api.Test;

class ParsedSqlTest {
  @Test
  void leadingHintsReachTheServer() {
    ParsedSql delete = google("@{LOCK_SCANNED_RANGES=exclusive} DELETE FROM pet WHERE id = ?");
    assertThat(delete.kind()).isEqualTo(DML);
    assertThat(delete.parameterNames()).containsExactly("p1");
    assertThat(delete.sql(true))
        .isEqualTo("@{LOCK_SCANNED_RANGES=exclusive} DELETE FROM pet WHERE id = @p1");

    String query = "@{OPTIMIZER_VERSION=1} @{USE_ADDITIONAL_PARALLELISM=true} SELECT id FROM pet";
    assertThat(google(query).kind()).isEqualTo(QUERY);
    assertThat(google(query).sql(true)).isEqualTo(query);
    assertKind(GOOGLE_STANDARD_SQL, DML, "@{a='}'} UPDATE t", "@ {a=1 /* } */} UPDATE t");
  }

  @Test
  void whatIsNotKnownIsAQuerySentAsWritten() {
    String[] texts = {
      "(SELECT 4) UNION ALL (SELECT 5)",
      "WITH w AS (SELECT 6 n) SELECT n FROM w",
      "WITH update AS (SELECT 1), delete (a) AS (SELECT 2) SELECT * FROM f(1) update",
      "WITH w AS (SELECT 1) (SELECT 2) FOR UPDATE",
      "FROM pet |> SELECT id",
      "GRAPH zoo MATCH (a) RETURN a.id",
      "CALL cancel_query('1')",
      "VALUES (1)",
      "SHOW TABLES",
      "SHOW CREATE TABLE pet",
      "SELEC 1; -- typo",
      "INSERTS",
      "SELECT 'open",
      "/* open UPDATE t",
      "-- only a comment",
      ""
    };
    for (Dialect dialect : Dialect.values()) {
      assertKind(dialect, QUERY, texts);
      for (String text : texts) {
        assertThat(SqlCache.parse(text, dialect).sql(true)).isEqualTo(text);
        assertThat(SqlCache.parse(text, dialect).returnsRows()).isTrue();
      }
    }
  }

  @Test
  void dmlIsFoundBehindCommentsAndWith() {
    for (Dialect dialect : Dialect.values()) {
      assertKind(
          dialect,
          DML,
          "insert into t (a) values (1)",
          "\uFEFF\u00A0 UpDaTe t set a = 1",
          "-- a\r/* b */DELETE t",
          "WITH w AS (SELECT (1)), v AS (SELECT 2) INSERT INTO t SELECT * FROM w");
    }
    assertKind(GOOGLE_STANDARD_SQL, DML, "# a\nDELETE t", "/* /* flat */ DELETE t");
    assertKind(POSTGRESQL, DML, "/* /* nested */ select */ delete from t");
    assertKind(POSTGRESQL, QUERY, "# a\nDELETE t");
  }

  @Test
  void theReturningClauseIsFoundByTokens() {
    assertKind(
        GOOGLE_STANDARD_SQL,
        DML_RETURNING,
        "INSERT INTO pet (id) VALUES (8) THEN RETURN name",
        "DELETE t WHERE true then /* and */ -- so\n return *",
        "UPDATE t SET a = CASE WHEN b THEN t.end END WHERE c.case THEN RETURN a",
        "UPDATE t SET a = 2 WHERE b > 1. THEN RETURN a");
    assertKind(
        GOOGLE_STANDARD_SQL,
        DML,
        "UPDATE t SET a = 'THEN RETURN' -- THEN RETURN a",
        "UPDATE t SET a = CASE WHEN b THEN return END WHERE true",
        "UPDATE t SET returning = 1 WHERE true");
    assertKind(POSTGRESQL, DML_RETURNING, "insert into t values (1)returning*");
    assertKind(
        POSTGRESQL,
        DML,
        "insert into t select 1 as returning",
        "insert into t select t1.returning from t1",
        "insert into t (select 1 returning)",
        "update t set \"returning\" = $$ returning $$, returning$ = 1");
    assertThat(google("DELETE t WHERE true").returnsRows()).isFalse();
    assertThat(google("DELETE t WHERE true THEN RETURN a").returnsRows()).isTrue();
  }

  @Test
  void googleSqlLiteralsHideParameters() {
    assertOnlyLastIsParameter(
        GOOGLE_STANDARD_SQL,
        "SELECT 'dir\\\\', '\\\\\\\\', ?",
        "SELECT 'a\\'?', \"b\\\"?\", `c\\`?`, ?",
        "SELECT '''it's\n?''', \"\"\"\"?\\\"\"\"\", ?",
        "SELECT '', \"\", '''''', ?",
        "SELECT r'\\'?', B\"?\", rb'''?''', bR'?', ?",
        "SELECT @@version, $1 # ?\n, ?",
        "SELECT a FROM t@{FORCE_INDEX=@i, x='?'} WHERE b = ?");
  }

  @Test
  void postgresqlLiteralsHideParameters() {
    assertOnlyLastIsParameter(
        POSTGRESQL,
        "select 'dir\\', E'o\\'clock?', ?",
        "/*@ optimizer_version=1 */ select id from pet /* why? it's */ where id = ?",
        "select 'it''s?', \"a\"\"?\", ?",
        "select $$?'$$, $a$ $A$ $$ ? $a$, ?",
        "select date'\\', ?",
        "select e'a' -- c\n '\\'?', ?",
        "select e'a' '\\', ?",
        "select U&'\\0061?' UESCAPE '\\', ?",
        "select a$1, b$$, @name, 1 # ?",
        "select /* /* ? */ ? */ ?");
  }

  @Test
  void questionMarksAreRewrittenOnlyWhenValuesAreBound() {
    ParsedSql sql = postgresql("select ?,?::bigint, 'é' limit?offset 1");
    assertThat(sql.sql(false)).isEqualTo(sql.text());
    assertThat(sql.sql(true)).isEqualTo("select $1,$2::bigint, 'é' limit $3 offset 1");
    assertThat(sql.utf8(true)).isEqualTo(sql.sql(true).getBytes(UTF_8));
    assertThat(sql.utf8(false)).isEqualTo(sql.text().getBytes(UTF_8));
    assertThat(google("SELECT ?AND?").sql(true)).isEqualTo("SELECT @p1 AND@p2");
  }

  @Test
  void namedAndNumberedParametersComeInPositionalOrder() {
    assertThat(google("SELECT @b, @A, @B, @select, @`x y`, @_1").parameterNames())
        .containsExactly("b", "A", "select", "x y", "_1");
    assertThat(google("SELECT @a, ?, @P1").parameterNames()).containsExactly("p1", "a");
    assertThat(postgresql("select $3, $1, $3").parameterNames()).containsExactly("p1", "p2", "p3");
  }

  @Test
  void besideNumberedParametersAQuestionMarkIsAnOperator() {
    ParsedSql sql = postgresql("select doc ? 'a', doc ?| $1 from pet");
    assertThat(sql.sql(true)).isEqualTo(sql.text());
    assertThat(sql.parameterNames()).containsExactly("p1");
  }

  @Test
  void ddlLosesCommentsAndItsSemicolon() {
    for (Dialect dialect : Dialect.values()) {
      assertKind(
          dialect,
          DDL,
          "create x",
          "ALTER x",
          "DROP x",
          "RENAME x",
          "GRANT x",
          "REVOKE x",
          "ANALYZE");
      for (String tail : new String[] {"", ";", ";\n", " ; ; -- done", "/* a */;/* b */"}) {
        assertThat(SqlCache.parse("-- why\nCREATE INDEX i ON pet (name)" + tail, dialect).sql(true))
            .isEqualTo("CREATE INDEX i ON pet (name)");
      }
      ParsedSql table = SqlCache.parse("CREATE/**/TABLE t (a DEFAULT '--;?') --b\n?", dialect);
      assertThat(table.sql(true)).isEqualTo("CREATE TABLE t (a DEFAULT '--;?')  \n?");
      assertThat(table.parameterNames()).isEmpty();
      assertThat(SqlCache.parse("DROP TABLE t /* open", dialect).sql(false)).endsWith("/* open");
    }
  }

  @Test
  void databasesAreCreatedAndDroppedByName() {
    assertThat(google("create /* a */ database zoo").createsDatabase()).isTrue();
    assertThat(google("CREATE TABLE database").createsDatabase()).isFalse();
    assertThat(google("DROP DATABASE `my-zoo`;").droppedDatabase()).isEqualTo("my-zoo");
    assertThat(postgresql("drop database My-2nd_zoo").droppedDatabase()).isEqualTo("my-2nd_zoo");
    for (String other : new String[] {"", "IF EXISTS zoo", "a b", "a; b", "`a/../b`", "a.b"}) {
      assertThat(google("DROP DATABASE " + other).droppedDatabase()).as(other).isNull();
    }
    assertThat(google("ALTER DATABASE zoo").droppedDatabase()).isNull();
  }

  @Test
  void theDriversHintsAreCutAndOthersStay() {
    ParsedSql both = google("@{STATEMENT_TAG='a,}', rpc_priority=PRIORITY_LOW} SELECT ?");
    assertThat(both.hints())
        .containsExactly(Settings.STATEMENT_TAG.to("a,}"), Settings.RPC_PRIORITY.to(Priority.LOW));
    assertThat(both.sql(false)).isEqualTo("SELECT ?");
    assertThat(both.sql(true)).isEqualTo("SELECT @p1");

    assertThat(google("/*c*/@{a=[1,2],STATEMENT_TAG='t',b=2}@{c=3} SELECT ?").sql(true))
        .isEqualTo("/*c*/@{a=[1,2],b=2}@{c=3} SELECT @p1");
    ParsedSql mixed = postgresql("/*@ statement_tag='it''s', optimizer_version=1 */ delete from t");
    assertThat(mixed.hints()).containsExactly(Settings.STATEMENT_TAG.to("it's"));
    assertThat(mixed.sql(true)).isEqualTo("/*@ optimizer_version=1 */ delete from t");
    assertThat(google("SELECT a FROM t@{STATEMENT_TAG='t'}").hints()).isEmpty();
  }

  @Test
  void aMalformedDriverHintIsRefused() {
    assertThatThrownBy(() -> google("@{RPC_PRIORITY=URGENT} SELECT 1"))
        .hasMessageContaining("LOW, MEDIUM, HIGH");
    assertThatThrownBy(() -> google("@{STATEMENT_TAG} SELECT 1"))
        .hasMessageContaining("STATEMENT_TAG='tag'");
  }

  @Test
  void systemSchemasCountOnlyAsTables() {
    for (String from :
        new String[] {
          "information_schema.tables",
          "t JOIN@{a=b} /**/ SPANNER_SYS . x",
          "`INFORMATION_SCHEMA`.`TABLES`",
          "`INFORMATION_SCHEMA.TABLES`",
          "(SELECT 1 FROM pg_catalog.pg_class)"
        }) {
      assertThat(google("SELECT 1 FROM " + from).readsSystemSchema()).as(from).isTrue();
    }
    assertThat(postgresql("select 1 from \"pg_catalog\".x").readsSystemSchema()).isTrue();
    for (String text :
        new String[] {
          "SELECT 'FROM information_schema.tables'",
          "SELECT pg_catalog.lower(a) FROM t",
          "SELECT 1 FROM information_schema",
          "SELECT 1 FROM information_schema_copy.t"
        }) {
      assertThat(google(text).readsSystemSchema()).as(text).isFalse();
    }
  }

  @Test
  void aMalformedBeginStillOpensAUnit() {
    assertThat(ParsedSql.opensUnit("/**/ @{a=b} begin nonsense '", GOOGLE_STANDARD_SQL)).isTrue();
    assertThat(ParsedSql.opensUnit("start batch", POSTGRESQL)).isTrue();
    assertThat(ParsedSql.opensUnit("beginning", POSTGRESQL)).isFalse();
    assertThat(ParsedSql.opensUnit("", POSTGRESQL)).isFalse();
  }

  @Test
  void halfASurrogatePairIsNeverSent() {
    assertThatThrownBy(() -> google("SELECT '\uD800'").utf8(false))
        .isInstanceOf(SpannerException.class);
  }

  @Test
  void theCacheKeepsBusyStatementsAndDropsIdleOnes() {
    ParsedSql busy = google("SELECT 'busy'");
    ParsedSql idle = google("SELECT 'idle'");
    String padding = " ".repeat(10_000);
    for (int i = 0; i < 100; i++) {
      google("SELECT " + i + padding);
      assertThat(google("SELECT 'busy'")).isSameAs(busy);
    }
    assertThat(google("SELECT 'idle'")).isNotSameAs(idle);
    assertThat(postgresql("SELECT 'busy'")).isNotSameAs(busy);
  }

  private static void assertKind(Dialect dialect, StatementKind kind, String... texts) {
    for (String text : texts) {
      assertThat(SqlCache.parse(text, dialect).kind()).as("%s: %s", dialect, text).isEqualTo(kind);
    }
  }

  private static void assertOnlyLastIsParameter(Dialect dialect, String... texts) {
    for (String text : texts) {
      ParsedSql sql = SqlCache.parse(text, dialect);
      assertThat(sql.parameterNames()).as(text).containsExactly("p1");
      assertThat(sql.sql(true))
          .isEqualTo(text.substring(0, text.length() - 1) + (dialect == POSTGRESQL ? "$1" : "@p1"));
    }
  }

  private static ParsedSql google(String sql) {
    return SqlCache.parse(sql, GOOGLE_STANDARD_SQL);
  }

  private static ParsedSql postgresql(String sql) {
    return SqlCache.parse(sql, POSTGRESQL);
  }
}
