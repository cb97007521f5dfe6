package dev.crowfoot.jdbc;

import static dev.crowfoot.testkit.Backend.SCRIPTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.spanner.v1.ExecuteSqlRequest;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Call;
import dev.crowfoot.testkit.Cuts;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.SpannerTest;
import dev.crowfoot.testkit.StatusCode;
import java.sql.BatchUpdateException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.Future;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Faults under failing, slow and broken calls that users of other Spanner drivers have met. */
class ReportedCallFaultsTest extends JdbcFixture {
  private static final String QUERY = "SELECT name FROM pet";
  private static final Answer NAMES = Answer.rows("name STRING").row("ant").row("bee").row("cat");

  @SpannerTest
  void ddlBatchReportsWhatTookEffect() throws SQLException {
    db.on("UpdateDatabaseDdl").inject(Fault.ddlFailsAt(1));
    for (String table : List.of("a", "b", "c")) {
      statement.addBatch("CREATE TABLE " + table + " (id INT64) PRIMARY KEY (id)");
    }
    assertThat(
            catchThrowableOfType(BatchUpdateException.class, statement::executeBatch)
                .getUpdateCounts())
        .containsExactly(
            Statement.SUCCESS_NO_INFO, Statement.EXECUTE_FAILED, Statement.EXECUTE_FAILED);
    assertThat(rows(connection.getMetaData().getTables("", "", null, null), "TABLE_NAME"))
        .containsExactly("a");
  }

  @SpannerTest(on = SCRIPTED)
  void cancelLeavesTheThreadAndConnectionUsable() throws Exception {
    db.answer(QUERY, NAMES);
    Gate slow = db.on("ExecuteStreamingSql").hold();
    Future<?> canceller =
        inBackground(
            () -> {
              slow.await();
              statement.cancel();
              return null;
            });

    assertThat(fails("57014", () -> statement.executeQuery(QUERY)).getErrorCode()).isEqualTo(1);
    assertThat(Thread.interrupted()).isFalse();
    canceller.get();
    slow.release();
    assertThat(rows(statement.executeQuery(QUERY))).hasSize(3);
  }

  @SpannerTest(on = SCRIPTED)
  void silentStreamEndsAtTheQueryTimeout() throws SQLException {
    statement.setQueryTimeout(1);
    ResultSet result = readUntilSilence();
    SQLException error = fails("57014", result::next);
    assertThat((Throwable) error).isInstanceOf(SQLTimeoutException.class);
    assertThat(error.getErrorCode()).isEqualTo(4);
  }

  @SpannerTest(on = SCRIPTED)
  void silentStreamEndsOnCancel() throws Exception {
    ResultSet result = readUntilSilence();
    Future<SQLException> reader = inBackground(() -> fails("57014", result::next));
    statement.cancel();
    assertThat(reader.get().getErrorCode()).isEqualTo(1);
  }

  private ResultSet readUntilSilence() throws SQLException {
    db.answer(QUERY, NAMES).cuts(Cuts.rows(1));
    db.on("ExecuteStreamingSql").inject(Fault.stallAt(2));
    return first(first(statement.executeQuery(QUERY)));
  }

  @SpannerTest
  void abortWhileReplayingFailedStatementStartsAgain() throws SQLException {
    createPets();
    connection.setAutoCommit(false);
    statement.executeUpdate("INSERT INTO pet (id) VALUES (4)");
    fails("42P01", () -> statement.executeQuery("SELECT 1 FROM ghost"));
    db.on("Commit").abort();
    db.on("*").sql("ghost").abort();

    connection.commit();
    assertThat(db.calls("*")).filteredOn(call -> call.sql().contains("ghost")).hasSize(3);
    assertThat(petIds()).containsExactly("1", "2", "3", "4");
  }

  @SpannerTest
  void failedFirstStatementEndsAsIfItWereNotFirst() throws SQLException {
    createPets();
    connection.setAutoCommit(false);
    statement.executeUpdate("UPDATE pet SET name = 'x' WHERE id = 1");
    List<String> notFirst = insertDuplicateThenGoOn();
    db.clearCalls();

    assertThat(insertDuplicateThenGoOn()).isEqualTo(notFirst).contains("23505");
    assertThat(db.calls("BeginTransaction")).hasSize(1);
    assertThat(db.calls("*")).filteredOn(call -> call.sql().contains("(1)")).hasSize(2);
    assertThat(petIds()).containsExactly("1", "2", "3");
  }

  private List<String> insertDuplicateThenGoOn() {
    List<ThrowingCallable> steps =
        List.of(
            () -> statement.executeUpdate("INSERT INTO pet (id) VALUES (1)"),
            () -> statement.executeUpdate("INSERT INTO pet (id) VALUES (20)"),
            connection::commit);
    return steps.stream()
        .map(step -> catchThrowableOfType(SQLException.class, step))
        .map(error -> error == null ? "ok" : error.getSQLState())
        .toList();
  }

  @SpannerTest(on = SCRIPTED)
  void unavailableFirstQueryBeginsAgain() throws SQLException {
    db.answer(QUERY, NAMES).on("ExecuteStreamingSql").fail(StatusCode.UNAVAILABLE);
    connection.setAutoCommit(false);
    assertThat(rows(statement.executeQuery(QUERY))).hasSize(3);
    connection.commit();
    assertThat(db.calls())
        .containsExactly("ExecuteStreamingSql(begin)", "ExecuteStreamingSql(begin)", "Commit");
  }

  @SpannerTest(on = SCRIPTED)
  void firstQueryWithoutTransactionIdFails() throws SQLException {
    db.answer(QUERY, NAMES).on("ExecuteStreamingSql").inject(Fault.omitTransactionId());
    connection.setAutoCommit(false);
    assertThatThrownBy(() -> rows(statement.executeQuery(QUERY)))
        .isInstanceOf(SQLException.class)
        .hasMessageContaining("transaction");
    assertThatThrownBy(connection::commit).isInstanceOf(SQLException.class);
    assertThat(db.calls("Commit")).isEmpty();
  }

  @SpannerTest(on = SCRIPTED)
  void closingBeforeTheIdArrivesCancelsTheCall() throws Exception {
    Gate reply = db.answer(QUERY, NAMES).on("ExecuteStreamingSql").holdReply();
    connection.setAutoCommit(false);
    Future<ResultSet> query = inBackground(() -> statement.executeQuery(QUERY));
    Call call = reply.await();

    connection.close();
    assertThat(call.awaitEnd()).isEqualTo(StatusCode.CANCELLED);
    assertThatThrownBy(query::get).hasCauseInstanceOf(SQLException.class);
  }

  @SpannerTest(on = SCRIPTED)
  void resumeInTheMiddleOfValueRepeatsNothing() throws SQLException {
    db.answer(QUERY, Answer.rows("name STRING").row("ant").row("bee"))
        .cuts(Cuts.standard().at(1, 0, true).at(1, 2, false));
    db.on("ExecuteStreamingSql").inject(Fault.cutAt(2));

    assertThat(rows(statement.executeQuery(QUERY))).containsExactly("ant", "bee");
    assertThat(db.requests(ExecuteSqlRequest.class))
        .extracting(request -> request.getResumeToken().isEmpty())
        .containsExactly(true, false);
  }
}
