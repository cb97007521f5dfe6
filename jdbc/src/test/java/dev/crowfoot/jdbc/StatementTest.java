package dev.crowfoot.jdbc;

import static dev.crowfoot.testkit.Backend.SCRIPTED;
import static dev.crowfoot.testkit.SqlDialect.GOOGLE_SQL;
import static dev.crowfoot.testkit.SqlDialect.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.SpannerTest;
import dev.crowfoot.testkit.StatusCode;
import java.sql.BatchUpdateException;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLSyntaxErrorException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.TimeZone;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;

class StatementTest extends JdbcFixture {
  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void executeTellsRowsFromCounts() throws SQLException {
    createPets();
    assertThat(statement.execute("SELECT id FROM pet")).isTrue();
    assertThat(statement.getUpdateCount()).isEqualTo(-1);
    ResultSet result = statement.getResultSet();
    assertThat(result.getStatement()).isSameAs(statement);
    assertThat(statement.getMoreResults()).isFalse();
    assertThat(result.isClosed()).isTrue();

    assertThat(statement.execute("DELETE FROM pet WHERE id > 1")).isFalse();
    assertThat(statement.getResultSet()).isNull();
    assertThat(statement.getLargeUpdateCount()).isEqualTo(2);
    assertThat(statement.getMoreResults()).isFalse();
    assertThat(statement.getUpdateCount()).isEqualTo(-1);

    assertThat(statement.execute("CREATE INDEX pet_name ON pet (name)")).isFalse();
    assertThat(statement.getUpdateCount()).isZero();
    assertThat(rows(statement.executeQuery("SHOW VARIABLE AUTOCOMMIT"))).containsExactly("true");
  }

  @SpannerTest(on = SCRIPTED)
  void wrongKindOfStatementIsRefusedUnsent() throws SQLException {
    fails("42000", () -> statement.executeQuery("DELETE FROM pet WHERE true"));
    fails("42000", () -> statement.executeUpdate("SELECT 1"));
    fails("HY024", () -> statement.addBatch("SELECT 1"));
    statement.addBatch("DELETE FROM pet WHERE true");
    fails("HY024", () -> statement.addBatch("DROP TABLE pet"));
    fails("HY024", () -> connection.prepareStatement("SELECT 1").execute("SELECT 2"));
    fails("07001", () -> connection.prepareStatement("SELECT ?").executeQuery());
    assertThat(db.calls()).isEmpty();
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void batchIsOneCallWithRealCounts() throws SQLException {
    createPets();
    PreparedStatement update = connection.prepareStatement("UPDATE pet SET name = ? WHERE id >= ?");
    update.setString(1, "x");
    for (int from : new int[] {1, 3, 9}) {
      update.setInt(2, from);
      update.addBatch();
    }
    assertThat(update.executeBatch()).containsExactly(3, 1, 0);
    assertThat(update.executeBatch()).isEmpty();
    assertThat(db.calls()).containsExactly("ExecuteBatchDml(begin)", "Commit");
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void failedBatchReportsThePrefixAndTheCause() throws SQLException {
    createPets();
    for (int id : new int[] {4, 1, 5}) {
      statement.addBatch("INSERT INTO pet (id) VALUES (" + id + ")");
    }
    BatchUpdateException error = (BatchUpdateException) fails("23505", statement::executeBatch);
    assertThat(error.getUpdateCounts()).containsExactly(1);
    assertThat(error.getErrorCode()).isEqualTo(6);
    assertThat((Throwable) error.getNextException())
        .isInstanceOf(SQLIntegrityConstraintViolationException.class);
    assertThat(statement.executeBatch()).isEmpty();
    assertThat(petIds()).containsExactly("1", "2", "3");
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void generatedKeysComeByFlagNameOrPosition() throws SQLException {
    createPets();
    String insert = "INSERT INTO pet (id) VALUES (%s); -- done";
    assertThat(statement.executeUpdate(insert.formatted(4), Statement.RETURN_GENERATED_KEYS))
        .isEqualTo(1);
    assertThat(statement.getGeneratedKeys().getMetaData().getColumnCount()).isEqualTo(7);
    assertThat(statement.execute(insert.formatted(5), new int[] {2, 1})).isFalse();
    assertThat(rows(statement.getGeneratedKeys())).containsExactly("none,5");
    statement.executeUpdate(insert.formatted(6));
    assertThat(rows(statement.getGeneratedKeys())).isEmpty();

    connection.setAutoCommit(false);
    PreparedStatement prepared =
        connection.prepareStatement(insert.formatted("?"), new String[] {"name"});
    prepared.setInt(1, 7);
    assertThat(prepared.executeUpdate()).isEqualTo(1);
    connection.commit();
    assertThat(rows(prepared.getGeneratedKeys())).containsExactly("none");

    String own = "DELETE FROM pet WHERE id = 7 " + either("THEN RETURN id", "RETURNING id");
    assertThat(statement.executeUpdate(own, Statement.RETURN_GENERATED_KEYS)).isEqualTo(1);
    assertThat(rows(statement.getGeneratedKeys())).containsExactly("7");
  }

  @SpannerTest
  void explicitBatchRefusesKeysAndReturnsCounts() throws SQLException {
    createPets();
    statement.execute("START BATCH DML");
    String insert = "INSERT INTO pet (id) VALUES (4)";
    fails("55000", () -> statement.executeUpdate(insert, Statement.RETURN_GENERATED_KEYS));
    statement.executeUpdate(insert);
    assertThat((Long[]) first("RUN BATCH").getArray("UPDATE_COUNTS").getArray())
        .containsExactly(1L);
    assertThat(petIds()).contains("4");
  }

  @SpannerTest(on = SCRIPTED)
  void maxRowsEndsTheResultAndItsCall() throws SQLException {
    db.answer("big", Answer.rows("s STRING").generate(Long.MAX_VALUE / 2, n -> List.of("row" + n)));
    statement.setMaxRows(2);
    statement.setMaxFieldSize(3);
    ResultSet result = first(first(statement.executeQuery("SELECT s FROM big")));
    assertThat(result.getString(1)).isEqualTo("row");
    assertThat(result.next()).isFalse();
    assertThat(db.await("ExecuteStreamingSql").awaitEnd()).isEqualTo(StatusCode.CANCELLED);
  }

  @SpannerTest(on = SCRIPTED)
  void resultKnowsItsPosition() throws SQLException {
    db.answer("one", Answer.rows("n INT64").row(1)).answer("none", Answer.rows("n INT64"));
    assertThat(statement.executeQuery("SELECT n FROM none").isBeforeFirst()).isFalse();
    ResultSet result = statement.executeQuery("SELECT n FROM one");
    assertThat(result.isBeforeFirst()).isTrue();
    fails("24000", () -> result.getInt(1));

    assertThat(first(result).getInt(1)).isEqualTo(1);
    assertThat(result.isFirst()).isTrue();
    assertThat(result.getRow()).isEqualTo(1);
    fails("07009", () -> result.getInt(2));
    assertThat(result.next()).isFalse();
    assertThat(result.isAfterLast()).isTrue();
    fails("24000", () -> result.getInt(1));
  }

  @SpannerTest(on = SCRIPTED)
  void closingCascades() throws SQLException {
    db.answer("one", Answer.rows("n INT64").row(1));
    statement.closeOnCompletion();
    ResultSet earlier = statement.executeQuery("SELECT n FROM one");
    ResultSet later = statement.executeQuery("SELECT n FROM one");
    assertThat(earlier.isClosed()).isTrue();
    assertThat(statement.isClosed()).isFalse();
    later.close();
    assertThat(statement.isClosed()).isTrue();
    fails("HY010", () -> statement.execute("SELECT n FROM one"));

    ResultSet open = first("SELECT n FROM one");
    Statement owner = open.getStatement();
    connection.close();
    assertThat(owner.isClosed()).isTrue();
    fails("HY010", () -> open.getInt(1));
    fails("08003", connection::createStatement);
  }

  @SpannerTest(on = SCRIPTED)
  void queryTimeoutIsTheDeadlineOfTheCall() throws SQLException {
    db.answer("DELETE", Answer.count(0));
    statement.setQueryTimeout(20);
    statement.addBatch("DELETE FROM pet WHERE true");
    statement.executeBatch();
    statement.executeUpdate("DELETE FROM pet WHERE true");
    assertThat(db.calls("*"))
        .hasSize(4)
        .allSatisfy(
            call ->
                assertThat(call.timeout().orElseThrow())
                    .isLessThanOrEqualTo(Duration.ofSeconds(20)));
  }

  @SpannerTest(on = SCRIPTED)
  void cancelOfIdleStatementSparesTheRunningOne() throws Exception {
    Gate gate = db.answer("DELETE", Answer.count(2)).on("*").sql("DELETE").hold();
    Statement idle = connection.createStatement();
    Future<Integer> update =
        inBackground(() -> statement.executeUpdate("DELETE FROM t WHERE true"));
    gate.await();
    idle.cancel();
    gate.release();
    assertThat(update.get()).isEqualTo(2);
  }

  @SpannerTest(on = SCRIPTED)
  void cancelOfQueuedStatementSparesTheRunningOne() throws Exception {
    Gate gate = db.answer("DELETE", Answer.count(2)).on("*").sql("DELETE").hold();
    Statement queued = connection.createStatement();
    Future<Integer> first = inBackground(() -> statement.executeUpdate("DELETE FROM t WHERE true"));
    gate.await();
    CompletableFuture<Thread> caller = new CompletableFuture<>();
    Future<SQLException> second =
        inBackground(
            () -> {
              caller.complete(Thread.currentThread());
              return fails("57014", () -> queued.executeUpdate("DELETE FROM u WHERE true"));
            });
    while (caller.get().getState() != Thread.State.WAITING && !second.isDone()) {
      Thread.sleep(1);
    }
    queued.cancel();
    gate.release();

    assertThat(first.get()).isEqualTo(2);
    assertThat(second.get().getErrorCode()).isEqualTo(1);
    assertThat(db.calls("*")).noneMatch(call -> call.sql().contains("FROM u"));
  }

  @SpannerTest(on = SCRIPTED)
  void cancelInsideTransactionFunctionEndsIt() throws Exception {
    Gate gate = db.answer("DELETE", Answer.count(2)).on("*").sql("DELETE").hold();
    dev.crowfoot.Connection core = connection.unwrap(dev.crowfoot.Connection.class);
    Future<?> function =
        inBackground(
            () ->
                core.transaction(
                    tx -> fails("57014", () -> statement.execute("DELETE FROM t WHERE true"))));
    gate.await();
    statement.cancel();

    assertThatThrownBy(function::get).hasMessageContaining("CANCELLED");
    assertThat(db.calls("Commit")).isEmpty();
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void escapesAreReplacedOutsideLiterals() throws SQLException {
    TimeZone.setDefault(TimeZone.getTimeZone("Asia/Tokyo"));
    String sql =
        "SELECT {fn ucase({fn lcase('Ab')})}, {d '2024-02-29'}, {ts '2024-01-01 09:00:00'},"
            + " '{fn x}', {fn now()} IS NULL {limit 1}";
    assertThat(rows(statement.executeQuery(sql)))
        .containsExactly("AB,2024-02-29,2024-01-01T00:00:00Z,{fn x},false");
    String graph = "GRAPH g MATCH (a {d: 'x', fn: 1})-[]->{1,3}(b {limit: 2}) RETURN 1";
    assertThat(connection.nativeSQL(graph)).isEqualTo(graph);
    assertThat(connection.nativeSQL("SELECT ?")).isEqualTo(either("SELECT @p1", "SELECT $1"));
    statement.setEscapeProcessing(false);
    assertThatThrownBy(() -> statement.executeQuery(sql))
        .isInstanceOf(SQLSyntaxErrorException.class);
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void quotingFollowsTheDialect() throws SQLException {
    String text = "it's a \\' or \"`\n";
    String name = "a \"b` c";
    ResultSet row =
        first(
            "SELECT "
                + statement.enquoteLiteral(text)
                + " AS "
                + statement.enquoteIdentifier(name, false));
    assertThat(row.getString(name)).isEqualTo(text);
  }
}
