package dev.crowfoot.connection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.AsyncConnection;
import dev.crowfoot.Connection;
import dev.crowfoot.Database;
import dev.crowfoot.Statement;
import dev.crowfoot.connection.ConnectionModel.Step;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.testkit.Backend;
import dev.crowfoot.testkit.SpannerExtension;
import dev.crowfoot.testkit.SqlDialect;
import dev.crowfoot.testkit.TestDatabase;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;

class ConnectionPropertiesTest {
  enum Update {
    CHANGES_ONE("UPDATE account SET balance = balance * 2 + 1 WHERE id = 1"),
    CHANGES_SOME("UPDATE account SET balance = balance + 3 WHERE MOD(balance, 2) = 0"),
    CHANGES_NONE("DELETE FROM account WHERE id = 99"),
    DELETES("DELETE FROM account WHERE id = 4"),
    INSERTS_OR_COLLIDES("INSERT INTO account (id, balance) VALUES (4, 0)"),
    IS_REFUSED(BankFixture.BAD_UPDATE);

    final String sql;

    Update(String sql) {
      this.sql = sql;
    }
  }

  private TestDatabase db;
  private Database database;

  @BeforeProperty
  void open() {
    SpannerExtension.requireEmulator();
    db = TestDatabase.open(Backend.STRICT, SqlDialect.GOOGLE_SQL);
    BankFixture.createAccounts(db);
    database = Database.open(db.url());
  }

  @AfterProperty
  void close() {
    if (db != null) {
      database.close();
      db.close();
    }
  }

  @Property(tries = 30, seed = "1")
  void queuedUpdatesEndAsTheyWouldOneByOne(
      @ForAll @Size(max = 10) List<Update> updates, @ForAll int mayFailBits) {
    List<Statement> statements =
        IntStream.range(0, updates.size())
            .mapToObj(
                i -> {
                  Statement statement = Statement.of(updates.get(i).sql);
                  return (mayFailBits >> i & 1) == 0 ? statement.mayFail() : statement;
                })
            .toList();
    assertThat(run(statements, false)).isEqualTo(run(statements, true));
  }

  @Property(tries = 80, seed = "2")
  void anySequenceOfCallsAgreesWithTheModel(
      @ForAll @Size(min = 10, max = 40) List<Step> steps, @ForAll long asyncBits) {
    resetAccounts();
    ConnectionModel model = new ConnectionModel(100);
    try (Connection connection = database.connect()) {
      for (int i = 0; i < steps.size(); i++) {
        Step step = steps.get(i);
        // One call in four is made as a caller who does not wait would make it.
        boolean waits = (asyncBits * 0x9E3779B97F4A7C15L >> i & 3) != 0;
        Statement statement = waits ? Statement.of(step.sql).mayFail() : Statement.of(step.sql);
        Long seen =
            connection
                .async()
                .execute(statement)
                .thenCompose(
                    result ->
                        step == Step.READ
                            ? result
                                .rows()
                                .orElseThrow()
                                .toList()
                                .thenApply(rows -> rows.get(0).getLong(0))
                            : CompletableFuture.completedFuture(0L))
                .exceptionally(error -> null)
                .join();
        assertThat(seen).as("outcome of step %d", i).isEqualTo(model.apply(step, waits));
        assertThat(connection.state().status())
            .as("status after step %d", i)
            .isEqualTo(model.status());
      }
    }
    assertThat(db.rows(Step.READ.sql)).containsExactly(Long.toString(model.committed()));
  }

  /** Returns the outcome of each statement, then that of the commit, then the table. */
  private List<Object> run(List<Statement> statements, boolean oneByOne) {
    resetAccounts();
    List<CompletableFuture<?>> futures = new ArrayList<>();
    try (Connection connection = database.connect()) {
      AsyncConnection async = connection.async();
      CompletableFuture<Void> queued = new CompletableFuture<>();
      async.transaction(tx -> oneByOne ? CompletableFuture.<Void>completedFuture(null) : queued);
      async.begin();
      for (Statement statement : statements) {
        futures.add(async.update(statement));
        if (oneByOne) {
          async.state().join();
        }
      }
      futures.add(async.commit().thenApply(commit -> commit.timestamp().isPresent()));
      queued.complete(null);
      async.state().join();
    }
    List<Object> outcomes = new ArrayList<>();
    futures.forEach(
        future ->
            outcomes.add(
                future
                    .<Object>handle(
                        (value, error) -> error == null ? value : Errors.from(error).code())
                    .join()));
    outcomes.add(db.rows(BankFixture.SELECT));
    return outcomes;
  }

  private void resetAccounts() {
    db.update("DELETE FROM account WHERE id > 2", "UPDATE account SET balance = 100 WHERE TRUE");
    db.clearCalls();
  }
}
