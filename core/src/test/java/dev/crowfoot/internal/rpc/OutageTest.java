package dev.crowfoot.internal.rpc;

import static dev.crowfoot.internal.rpc.Fixtures.UPDATE;
import static dev.crowfoot.internal.rpc.Fixtures.failureOf;
import static dev.crowfoot.internal.rpc.Fixtures.readPet;
import static dev.crowfoot.internal.rpc.Fixtures.withPets;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.CommitUnknownException;
import dev.crowfoot.Connection;
import dev.crowfoot.Database;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Settings;
import dev.crowfoot.Statement;
import dev.crowfoot.internal.connection.Databases;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.Rule;
import dev.crowfoot.testkit.SpannerExtension;
import dev.crowfoot.testkit.StatusCode;
import dev.crowfoot.testkit.TestDatabase;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The server cannot be reached, restarts or goes silent. */
class OutageTest {
  private static final String PLAIN = ";usePlainText=true";
  private static final Duration SHORT = Duration.ofMillis(200);

  @RegisterExtension final SpannerExtension spanner = new SpannerExtension();

  @Test
  void stoppedServerGivesClearErrorAndIsUsedOnceItIsBack() {
    TestDatabase db = withPets(spanner.scripted());
    SkippingScheduler clock = new SkippingScheduler();
    db.stopServer();
    try (Database database = Databases.open(DatabaseOptions.parse(db.url()), null, clock);
        Connection connection = database.connect()) {
      clock.skipWaitsUpTo(Duration.ofSeconds(10));

      assertThat(failureOf(() -> readPet(connection)))
          .hasMessageStartingWith("UNAVAILABLE: Cannot reach Spanner at " + db.endpoint())
          .hasMessageContaining("Connection refused");
      assertThat(clock.skipped().stream().reduce(Duration.ZERO, Duration::plus))
          .isEqualTo(Duration.ofSeconds(10));
      clock.skipWaitsUpTo(Duration.ZERO);
    }
    db.restartServer();
    readPet(db.url());
  }

  @Test
  void serverThatNeverSpeaksIsGivenUpAtTheConnectTimeout() throws IOException {
    TestDatabase db = withPets(spanner.scripted());
    try (Relay relay = Relay.plain(db)) {
      relay.goSilent();

      assertThat(failureOf(() -> readPet(relay.url() + PLAIN + ";connect_timeout=100")))
          .hasMessage(
              "UNAVAILABLE: Cannot reach Spanner at %s: no answer within connect_timeout.",
              relay.endpoint());
    }
  }

  @Test
  void transactionOutlivesRestartOfTheServer() {
    TestDatabase db = withPets(spanner.scripted());
    try (Database database = Database.open(db.url());
        Connection connection = database.connect()) {
      connection.begin();
      connection.update(UPDATE);
      db.restartServer();
      readPet(connection);
      db.restartServer();
      connection.commit();

      assertThat(db.calls()).containsExactly("ExecuteSql(begin)", "ExecuteStreamingSql", "Commit");
    }
  }

  @Test
  void transactionIsReplayedIfTheRestartLostItsSession() {
    TestDatabase db = withPets(spanner.scripted());
    try (Database database = Database.open(db.url());
        Connection connection = database.connect()) {
      connection.begin();
      connection.update(UPDATE);
      db.expireSessions();
      db.restartServer();
      readPet(connection);
      connection.commit();

      assertThat(db.calls("CreateSession")).hasSize(2);
      assertThat(db.calls("ExecuteSql")).hasSize(2);
      assertThat(db.calls("Commit")).hasSize(1);
    }
  }

  @Test
  void commitThatNeverLeftIsPlainFailure() {
    TestDatabase db = withPets(spanner.scripted()).waive(Rule.TRANSACTION_LEFT_OPEN);
    try (Database database = Database.open(db.url() + ";connect_timeout=500");
        Connection connection = database.connect();
        Connection probe = database.connect()) {
      connection.begin();
      connection.update(UPDATE);
      db.stopServer();
      // Until the client has seen the connection close, a call on it may have arrived.
      assertThat(failureOf(() -> readPet(probe))).hasMessageContaining("Cannot reach Spanner");

      assertThat(failureOf(connection::commit))
          .isNotInstanceOf(CommitUnknownException.class)
          .hasMessageStartingWith("UNAVAILABLE: Cannot reach Spanner");
    }
  }

  @Test
  void commitThatArrivedBeforeTheServerWentAwayIsUnknown() throws IOException {
    TestDatabase db = withPets(spanner.scripted());
    try (Relay relay = Relay.plain(db);
        Database database = Database.open(relay.url() + PLAIN + ";connect_timeout=500")) {
      Gate gate = db.on("Commit").holdReply();
      CompletableFuture<Long> write = database.connect().async().update(UPDATE);
      gate.await();
      relay.refuse();

      assertThat(failureOf(write::join)).isInstanceOf(CommitUnknownException.class);
      assertThat(db.calls("Commit")).hasSize(1);
    }
  }

  @Test
  void commitIntoSilenceIsUnknownAndTheConnectionRecovers() throws IOException {
    TestDatabase db = withPets(spanner.scripted()).waive(Rule.TRANSACTION_LEFT_OPEN);
    try (Relay relay = Relay.plain(db);
        Database database = Database.open(relay.url() + PLAIN);
        Connection connection = database.connect()) {
      connection.begin();
      connection.update(UPDATE);
      relay.goSilent();
      connection.set(Settings.STATEMENT_TIMEOUT, SHORT);

      assertThat(failureOf(connection::commit)).isInstanceOf(CommitUnknownException.class);

      relay.recover();
      connection.set(Settings.STATEMENT_TIMEOUT, Duration.ZERO);
      readPet(connection);
      assertThat(db.calls("Commit")).isEmpty();
    }
  }

  @Test
  void statementIntoSilenceTimesOutAndItsTransactionCannotCommit() throws IOException {
    TestDatabase db = withPets(spanner.scripted());
    try (Relay relay = Relay.plain(db);
        Database database = Database.open(relay.url() + PLAIN);
        Connection connection = database.connect()) {
      connection.begin();
      connection.update(UPDATE);
      relay.goSilent();
      Statement hurried = Statement.of(UPDATE).with(Settings.STATEMENT_TIMEOUT.to(SHORT));

      assertThat(failureOf(() -> connection.update(hurried)).code())
          .isEqualTo(ErrorCode.DEADLINE_EXCEEDED);

      relay.recover();
      assertThat(failureOf(connection::commit)).isNotInstanceOf(CommitUnknownException.class);
      assertThat(db.await("Rollback").awaitEnd()).isEqualTo(StatusCode.OK);
      assertThat(db.calls("Commit")).isEmpty();
    }
  }
}
