package dev.crowfoot.jdbc;

import static dev.crowfoot.testkit.Backend.SCRIPTED;
import static dev.crowfoot.testkit.SqlDialect.GOOGLE_SQL;
import static dev.crowfoot.testkit.SqlDialect.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.spanner.v1.ExecuteSqlRequest;
import dev.crowfoot.Mutation;
import dev.crowfoot.ResultChangedException;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.SpannerTest;
import dev.crowfoot.testkit.StatusCode;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Savepoint;
import java.util.List;
import java.util.concurrent.Future;

class TransactionTest extends JdbcFixture {
  private void insert(int id) throws SQLException {
    statement.executeUpdate("INSERT INTO pet (id) VALUES (" + id + ")");
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void commitRollbackAndAutocommit() throws SQLException {
    createPets();
    assertThatThrownBy(connection::commit).isInstanceOf(SQLException.class);
    connection.setAutoCommit(false);
    connection.commit();
    connection.rollback();
    assertThat(db.calls()).isEmpty();

    insert(4);
    connection.rollback();
    insert(5);
    connection.commit();
    insert(6);
    connection.setAutoCommit(true);
    connection.setAutoCommit(false);
    insert(7);
    connection.close();
    assertThat(petIds()).containsExactly("1", "2", "3", "5", "6");
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void savepointUndoesLaterWork() throws SQLException {
    createPets();
    connection.setAutoCommit(false);
    insert(4);
    Savepoint unnamed = connection.setSavepoint();
    fails("23505", () -> insert(1));
    connection.rollback(unnamed);
    Savepoint named = connection.setSavepoint("later");
    insert(5);
    connection.releaseSavepoint(named);
    fails("3B001", () -> connection.rollback(named));
    fails("3B001", () -> connect(";autocommit=false").rollback(unnamed));
    connection.commit();

    assertThat(petIds()).containsExactly("1", "2", "3", "4", "5");
    assertThat(unnamed.getSavepointId()).isPositive();
    assertThat(named.getSavepointName()).isEqualTo("later");
  }

  @SpannerTest
  void commitClosesResults() throws SQLException {
    createPets();
    connection.setAutoCommit(false);
    ResultSet result = first("SELECT id FROM pet");
    connection.commit();
    assertThat(result.isClosed()).isTrue();
    fails("HY010", result::next);
  }

  @SpannerTest
  void readOnlyIsSnapshotThatRefusesWrites() throws SQLException {
    createPets();
    connection.setReadOnly(true);
    connection.setAutoCommit(false);
    assertThat(first("SELECT COUNT(*) FROM pet").getInt(1)).isEqualTo(3);
    db.update("DELETE FROM pet WHERE true");
    assertThat(first("SELECT COUNT(*) FROM pet").getInt(1)).isEqualTo(3);
    fails("25006", () -> insert(4));
    connection.setReadOnly(true);
    assertThatThrownBy(() -> connection.setReadOnly(false)).isInstanceOf(SQLException.class);
    connection.commit();
    assertThat(db.calls())
        .containsExactly("ExecuteStreamingSql(begin read-only)", "ExecuteStreamingSql");
  }

  @SpannerTest(on = SCRIPTED)
  void isolationLevelReachesTheServer() throws SQLException {
    db.answer("pet", Answer.count(1));
    assertThat(connection.getTransactionIsolation()).isEqualTo(Connection.TRANSACTION_SERIALIZABLE);
    fails("0A500", () -> connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED));
    connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
    insert(1);
    ExecuteSqlRequest request = db.requests(ExecuteSqlRequest.class).get(0);
    assertThat(request.getTransaction().getBegin().getIsolationLevel())
        .hasToString("REPEATABLE_READ");
  }

  @SpannerTest
  void changedResultIsSerializationFailure() throws SQLException {
    createPets();
    connection.setAutoCommit(false);
    assertThat(rows(statement.executeQuery("SELECT id FROM pet ORDER BY id"))).hasSize(3);
    insert(4);
    db.on("Commit").inject(Fault.abort().thenCommit("DELETE FROM pet WHERE id = 2"));

    SQLException error = fails("40001", connection::commit);
    assertThat((Throwable) error)
        .isInstanceOf(SQLTransactionRollbackException.class)
        .hasCauseInstanceOf(ResultChangedException.class);
    assertThat(error.getErrorCode()).isEqualTo(10);
    connection.rollback();
    assertThat(petIds()).containsExactly("1", "3");
  }

  @SpannerTest(on = SCRIPTED)
  void unknownCommitIsNotTransient() {
    db.answer("pet", Answer.count(1)).on("Commit").inject(Fault.failAfter(StatusCode.UNKNOWN));
    assertThat((Throwable) fails("08007", () -> insert(1)))
        .isInstanceOf(SQLNonTransientConnectionException.class);
    assertThat(db.calls("Commit")).hasSize(1);
  }

  @SpannerTest
  void unwrappedConnectionSharesTheTransaction() throws SQLException {
    createPets();
    connection.setAutoCommit(false);
    insert(4);
    connection
        .unwrap(dev.crowfoot.Connection.class)
        .write(List.of(Mutation.insert("pet").set("id", 5).build()));
    assertThat(petIds()).hasSize(3);
    connection.commit();
    assertThat(petIds()).containsExactly("1", "2", "3", "4", "5");
    assertThat(connection.isWrapperFor(String.class)).isFalse();
  }

  @SpannerTest(on = SCRIPTED)
  void abortEndsTheRunningStatementAndRollsBack() throws Exception {
    db.answer("pet", Answer.count(1));
    connection.setAutoCommit(false);
    insert(1);
    Gate gate = db.on("*").sql("(2)").hold();
    Future<Integer> blocked =
        inBackground(() -> statement.executeUpdate("INSERT INTO pet (id) VALUES (2)"));
    gate.await();

    connection.abort(Runnable::run);
    assertThat(connection.isClosed()).isTrue();
    assertThat(connection.isValid(1)).isFalse();
    assertThatThrownBy(blocked::get).hasCauseInstanceOf(SQLException.class);
    assertThat(db.await("Rollback").awaitEnd()).isEqualTo(StatusCode.OK);
  }
}
