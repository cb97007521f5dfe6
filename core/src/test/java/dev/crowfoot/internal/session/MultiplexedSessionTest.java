package dev.crowfoot.internal.session;

import static dev.crowfoot.internal.rpc.Fixtures.UPDATE;
import static dev.crowfoot.internal.rpc.Fixtures.failureOf;
import static dev.crowfoot.internal.rpc.Fixtures.readPet;
import static dev.crowfoot.internal.rpc.Fixtures.withPets;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.spanner.v1.BatchCreateSessionsRequest;
import com.google.spanner.v1.CommitRequest;
import com.google.spanner.v1.CreateSessionRequest;
import com.google.spanner.v1.ExecuteSqlRequest;
import dev.crowfoot.Connection;
import dev.crowfoot.Database;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.internal.connection.Databases;
import dev.crowfoot.internal.rpc.SkippingScheduler;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.SpannerExtension;
import dev.crowfoot.testkit.StatusCode;
import dev.crowfoot.testkit.TestDatabase;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class MultiplexedSessionTest {
  @RegisterExtension final SpannerExtension spanner = new SpannerExtension();
  private final SkippingScheduler clock = new SkippingScheduler();
  private TestDatabase db;
  private Database database;
  private Connection connection;

  @BeforeEach
  void open() {
    db = withPets(spanner.scripted());
    database = Databases.open(DatabaseOptions.parse(db.url() + ";databaseRole=clerk"), null, clock);
    connection = database.connect();
  }

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void allWhoWaitShareOneSessionWithTheRole() {
    Gate gate = db.on("CreateSession").hold();
    List<CompletableFuture<Long>> writes =
        Stream.generate(() -> database.connect().async().update(UPDATE)).limit(20).toList();
    gate.await();
    gate.release();

    assertThat(writes).extracting(CompletableFuture::join).containsOnly(1L);
    assertThat(db.calls("BatchCreateSessions")).isEmpty();
    assertThat(db.requests(CreateSessionRequest.class))
        .singleElement()
        .satisfies(
            request -> {
              assertThat(request.getSession().getMultiplexed()).isTrue();
              assertThat(request.getSession().getCreatorRole()).isEqualTo("clerk");
            });
  }

  @Test
  void cancelOfTheFirstCallerLeavesTheCreationToTheOthers() {
    Gate gate = db.on("CreateSession").hold();
    CompletableFuture<Long> first = connection.async().update(UPDATE);
    CompletableFuture<Long> second = database.connect().async().update(UPDATE);
    gate.await();

    connection.cancel();
    assertThat(failureOf(first::join).code()).isEqualTo(ErrorCode.CANCELLED);
    gate.release();

    assertThat(second.join()).isEqualTo(1);
    assertThat(db.calls("CreateSession")).hasSize(1);
  }

  @Test
  void failedCreationIsNotRemembered() {
    db.on("CreateSession").fail(StatusCode.NOT_FOUND, "Database not found: d");

    assertThat(failureOf(() -> readPet(connection))).hasMessage("NOT_FOUND: Database not found: d");
    assertThat(db.allCalls()).hasSize(1);
    readPet(connection);
  }

  @Test
  void isRenewedAfterSevenDaysWhileTransactionsFinishOnTheOldOne() throws InterruptedException {
    String old = sessionOfQuery();
    clock.advance(Duration.ofDays(7).minusSeconds(2));
    connection.begin();
    connection.update(UPDATE);
    assertThat(db.calls("CreateSession")).hasSize(1);

    clock.advance(Duration.ofSeconds(2));
    clock.awaitTimer(Duration.ofDays(7));
    connection.commit();

    assertThat(db.await("Commit").request(CommitRequest.class).getSession()).isEqualTo(old);
    assertThat(sessionOfQuery()).isNotEqualTo(old);
  }

  @Test
  void staysInUseWhileItsRenewalFails() throws InterruptedException {
    String old = sessionOfQuery();
    db.on("CreateSession").fail(StatusCode.PERMISSION_DENIED);

    clock.advance(Duration.ofDays(7));
    clock.awaitTimer(Duration.ofMinutes(10));
    assertThat(sessionOfQuery()).isEqualTo(old);

    clock.advance(Duration.ofMinutes(10));
    clock.awaitTimer(Duration.ofDays(7));
    assertThat(sessionOfQuery()).isNotEqualTo(old);
  }

  @Test
  void isReplacedOnceWhenManyFindItLost() {
    readPet(connection);
    db.expireSessions();

    List<CompletableFuture<Long>> writes =
        Stream.generate(() -> database.connect().async().update(UPDATE)).limit(10).toList();

    assertThat(writes).extracting(CompletableFuture::join).containsOnly(1L);
    assertThat(db.calls("CreateSession")).hasSize(2);
  }

  @Test
  void serverWithoutThemGetsRegularSessionsWithTheRole() {
    db.on("CreateSession").fail(StatusCode.UNIMPLEMENTED);

    readPet(connection);
    connection.update(UPDATE);

    assertThat(db.calls("CreateSession")).hasSize(1);
    assertThat(db.requests(BatchCreateSessionsRequest.class))
        .isNotEmpty()
        .allMatch(request -> request.getSessionTemplate().getCreatorRole().equals("clerk"));
  }

  @Test
  void onlyTheKindOfWorkThatIsRefusedFallsBack() {
    String multiplexed = sessionOfQuery();
    db.on("ExecuteSql")
        .fail(
            StatusCode.UNIMPLEMENTED,
            "Transaction type read_write not supported with multiplexed sessions");

    assertThat(connection.update(UPDATE)).isEqualTo(1);

    assertThat(db.await("Commit").request(CommitRequest.class).getSession())
        .isNotEqualTo(multiplexed);
    assertThat(sessionOfQuery()).isEqualTo(multiplexed);
  }

  @Test
  void otherUnimplementedErrorsAreTheStatementsOwn() {
    db.on("ExecuteSql").fail(StatusCode.UNIMPLEMENTED, "Unsupported built-in function");

    assertThat(failureOf(() -> connection.update(UPDATE)).code())
        .isEqualTo(ErrorCode.UNIMPLEMENTED);
    connection.update(UPDATE);

    assertThat(db.calls("BatchCreateSessions")).isEmpty();
  }

  private String sessionOfQuery() {
    readPet(connection);
    List<ExecuteSqlRequest> requests = db.requests(ExecuteSqlRequest.class);
    return requests.get(requests.size() - 1).getSession();
  }
}
