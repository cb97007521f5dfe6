package dev.crowfoot.internal.session;

import static dev.crowfoot.internal.rpc.Fixtures.UPDATE;
import static dev.crowfoot.internal.rpc.Fixtures.failureOf;
import static dev.crowfoot.internal.rpc.Fixtures.readPet;
import static dev.crowfoot.internal.rpc.Fixtures.withPets;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.spanner.v1.BatchCreateSessionsRequest;
import com.google.spanner.v1.CommitRequest;
import dev.crowfoot.Connection;
import dev.crowfoot.Database;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Settings;
import dev.crowfoot.internal.connection.Databases;
import dev.crowfoot.internal.rpc.SkippingScheduler;
import dev.crowfoot.testkit.Call;
import dev.crowfoot.testkit.Cuts;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.SpannerExtension;
import dev.crowfoot.testkit.StatusCode;
import dev.crowfoot.testkit.TestDatabase;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The strict Spanner fails each of these tests unless every session is deleted at the end. */
class SessionPoolTest {
  @RegisterExtension final SpannerExtension spanner = new SpannerExtension();
  private final SkippingScheduler clock = new SkippingScheduler();
  private TestDatabase db;
  private Database database;

  @BeforeEach
  void script() {
    // Without the last flag, a result has given its session back when its reader sees the end.
    db = withPets(spanner.scripted()).multiplexed(false).cuts(Cuts.standard().withoutLast());
  }

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void keepsTheRegularSessionThatCameInPlaceOfMultiplexedOne() {
    open(";maxSessions=1");
    Connection connection = database.connect();
    readPet(connection);
    connection.update(UPDATE);
    database.close();

    assertThat(db.calls("CreateSession|BatchCreateSessions|BeginTransaction|DeleteSession"))
        .extracting(Call::method)
        .containsExactly("CreateSession", "DeleteSession");
  }

  @Test
  void reusesTheSessionThatCameBackLast() {
    open(";maxSessions=3");
    List<Connection> writers = List.of(writer(), writer(), writer());
    writers.forEach(Connection::commit);
    List<String> used = committedSessions();

    writer().commit();

    assertThat(used).doesNotHaveDuplicates();
    assertThat(committedSessions()).last().isEqualTo(used.get(2));
  }

  @Test
  void servesManyCallersWithinItsBound() {
    open(";maxSessions=4");
    List<CompletableFuture<Long>> writes =
        Stream.generate(() -> database.connect().async().update(UPDATE)).limit(100).toList();

    assertThat(writes).extracting(CompletableFuture::join).containsOnly(1L);
    assertThat(Set.copyOf(committedSessions())).hasSizeBetween(2, 4);
  }

  @Test
  void asksAgainUntilItHasMinSessions() {
    open(";minSessions=40");
    database.dialect();
    db.await("BatchCreateSessions", 2).awaitEnd();
    database.close();

    assertThat(db.requests(BatchCreateSessionsRequest.class))
        .extracting(BatchCreateSessionsRequest::getSessionCount)
        .containsExactly(39, 14);
    assertThat(db.calls("DeleteSession")).hasSize(40);
  }

  @Test
  void timeoutSaysWhatHoldsTheSessions() throws InterruptedException {
    open(";maxSessions=3");
    Connection holder = writer();
    writer();
    Connection reader = database.connect();
    reader.begin(Settings.READ_ONLY.to(true));
    readPet(reader);
    CompletableFuture<Long> late = database.connect().async().update(UPDATE);
    clock.awaitTimer(Duration.ofSeconds(60));

    clock.advance(Duration.ofSeconds(60));

    assertThat(failureOf(late::join))
        .hasMessage(
            "RESOURCE_EXHAUSTED: No session came free in 60000 ms. All 3 sessions are in use: 2 by"
                + " read/write transactions, 1 by read-only transactions or open results, and 0 by"
                + " partitioned work. The oldest has been held for 60 s. Close results and end"
                + " transactions, or raise maxSessions.");
    holder.commit();
    readPet(holder);
  }

  @Test
  void cancelledWaiterGivesItsTurnToTheNext() throws InterruptedException {
    open(";maxSessions=1");
    Connection holder = writer();
    Connection impatient = database.connect();
    CompletableFuture<Long> cancelled = impatient.async().update(UPDATE);
    clock.awaitTimer(Duration.ofSeconds(60));
    CompletableFuture<Long> next = database.connect().async().update(UPDATE);

    impatient.cancel();
    assertThat(failureOf(cancelled::join).code()).isEqualTo(ErrorCode.CANCELLED);
    holder.commit();

    assertThat(next.join()).isEqualTo(1);
  }

  @Test
  void failedCreationIsNotRememberedAndTakesNoPlace() {
    open(";maxSessions=2");
    Connection first = writer();
    db.on("BatchCreateSessions").fail(StatusCode.PERMISSION_DENIED);

    assertThat(failureOf(() -> readPet(database.connect())).code())
        .isEqualTo(ErrorCode.PERMISSION_DENIED);
    readPet(database.connect());
    first.commit();
  }

  @Test
  void oneLostSessionCostsOneCallHoweverManyWentWithIt() {
    open("");
    Stream.generate(this::writer).limit(12).toList().forEach(Connection::commit);
    db.expireSessions();
    db.clearCalls();

    readPet(database.connect());

    assertThat(db.calls("ExecuteStreamingSql")).hasSize(2);
  }

  @Test
  void pingsSessionThatHasBeenIdleForHalfAnHour() {
    open(";maxSessions=1");
    writer().commit();
    db.clearCalls();

    clock.advance(Duration.ofMinutes(29));
    writer().commit();
    assertThat(db.allCalls()).extracting(Call::sql).doesNotContain("SELECT 1");
    db.clearCalls();
    clock.advance(Duration.ofMinutes(40));

    assertThat(db.await("ExecuteSql").sql()).isEqualTo("SELECT 1");
    writer().commit();
    assertThat(db.calls("BatchCreateSessions")).isEmpty();
  }

  @Test
  void sessionThatArrivesDuringCloseIsDeleted() throws InterruptedException {
    open("");
    Gate gate = db.on("CreateSession").holdReply();
    CompletableFuture<Long> write = database.connect().async().update(UPDATE);
    gate.await();

    CompletableFuture<Void> closing = CompletableFuture.runAsync(database::close);
    clock.awaitTimer(Duration.ofSeconds(3));
    gate.release();
    closing.join();

    assertThat(write).failsWithin(Duration.ofSeconds(30));
    assertThat(db.calls("DeleteSession")).hasSize(1);
  }

  private void open(String properties) {
    database = Databases.open(DatabaseOptions.parse(db.url() + properties), null, clock);
  }

  /** Returns a connection whose open transaction holds a session. */
  private Connection writer() {
    Connection connection = database.connect();
    connection.begin();
    connection.update(UPDATE);
    return connection;
  }

  private List<String> committedSessions() {
    return db.requests(CommitRequest.class).stream().map(CommitRequest::getSession).toList();
  }
}
