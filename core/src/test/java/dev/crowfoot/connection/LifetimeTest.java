package dev.crowfoot.connection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.AsyncConnection;
import dev.crowfoot.Connection;
import dev.crowfoot.Database;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Dialect;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Settings;
import dev.crowfoot.internal.connection.Registry;
import dev.crowfoot.testkit.Cuts;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.SpannerExtension;
import dev.crowfoot.testkit.StatusCode;
import dev.crowfoot.testkit.TestDatabase;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Who shares a database, and when it closes. */
class LifetimeTest {
  @RegisterExtension final SpannerExtension spanner = new SpannerExtension();

  @Test
  void sharedInstanceIsReplacedOnceClosed() {
    String url = spanner.scripted().url();
    Database first = Database.shared(DatabaseOptions.parse(url));
    assertThat(Database.shared(DatabaseOptions.parse(url))).isSameAs(first);
    try (Database own = Database.open(url);
        Database other = Database.shared(DatabaseOptions.parse(url + ";readonly=true"))) {
      assertThat(List.of(own, other)).doesNotContain(first);
    }
    first.close();
    first.close();
    try (Database second = Database.shared(DatabaseOptions.parse(url))) {
      assertThat(second).isNotSameAs(first).isSameAs(Database.shared(DatabaseOptions.parse(url)));
      assertThat(BankFixture.read(second.connect().query("SELECT 1"))).containsExactly("1");
    }
  }

  @Test
  void sharedInstanceIsNeverOneWhoseCloseHasReturned() {
    DatabaseOptions options = DatabaseOptions.parse(spanner.scripted().url());
    Set<Database> closed = ConcurrentHashMap.newKeySet();
    Supplier<Boolean> churn =
        () -> {
          for (int i = 0; i < 100; i++) {
            Set<Database> closedBefore = Set.copyOf(closed);
            Database shared = Database.shared(options);
            assertThat(closedBefore).doesNotContain(shared);
            shared.close();
            closed.add(shared);
          }
          return true;
        };
    Stream.generate(() -> BankFixture.inBackground(churn))
        .limit(4)
        .toList()
        .forEach(CompletableFuture::join);
  }

  @Test
  void registrySharesADatabaseUntilItHasBeenIdle() {
    TestDatabase db = spanner.scripted().multiplexed(false);
    ManualAlarms clock = new ManualAlarms();
    Registry registry = new Registry(clock);
    Connection writer = registry.acquire(DatabaseOptions.parse(db.url()));
    Connection reader = registry.acquire(DatabaseOptions.parse(db.url() + ";readonly=true"));
    assertThat(List.of(writer.get(Settings.READ_ONLY), reader.get(Settings.READ_ONLY)))
        .containsExactly(false, true);
    BankFixture.read(writer.query("SELECT 1"));
    writer.database().close();
    writer.close();
    registry.closeIdle();
    assertThat(BankFixture.read(reader.query("SELECT 1"))).containsExactly("1");
    assertThat(db.calls("ExecuteStreamingSql(dialect)")).hasSize(1);

    reader.close();
    assertThat(db.calls("DeleteSession")).isEmpty();
    clock.ring(Duration.ofMinutes(1));
    db.await("DeleteSession");
    try (Connection later = reader.database().connect()) {
      assertThat(BankFixture.read(later.query("SELECT 1"))).containsExactly("1");
    }
    assertThat(db.calls("ExecuteStreamingSql(dialect)")).hasSize(2);
    registry.closeIdle();
    clock.close();
  }

  @Test
  void questionAboutTheDialectIsAskedAgainIfItGoesSilent() {
    TestDatabase db = spanner.scripted();
    db.on("ExecuteStreamingSql(dialect)").inject(Fault.stallAt(0));
    Registry registry = new Registry(null);
    try (Connection connection =
        registry.acquire(DatabaseOptions.parse(db.url() + ";stream_idle_timeout=200ms"))) {
      assertThat(connection.database().dialect()).isEqualTo(Dialect.GOOGLE_STANDARD_SQL);
    }
    registry.closeIdle();
  }

  @Test
  void questionAboutTheDialectSurvivesTheLossOfItsSessionInMidResult() {
    TestDatabase db = spanner.scripted();
    db.cuts(Cuts.standard().at(0, 2, true));
    db.on("ExecuteStreamingSql(dialect)").inject(Fault.cutAt(1).then(db::expireSessions));
    try (Database database = Database.open(db.url())) {
      assertThat(database.dialect()).isEqualTo(Dialect.GOOGLE_STANDARD_SQL);
    }
    assertThat(db.calls("CreateSession")).hasSize(2);
  }

  @Test
  void failureToLearnTheDialectIsNotRemembered() {
    TestDatabase db = spanner.scripted();
    db.on("ExecuteStreamingSql(dialect)").fail(StatusCode.PERMISSION_DENIED);
    try (Database database = Database.open(db.url())) {
      BankFixture.fails(ErrorCode.PERMISSION_DENIED, database::dialect);
      assertThat(database.dialect()).isEqualTo(Dialect.GOOGLE_STANDARD_SQL);
    }
  }

  @Test
  void callbackThatClosesTheDatabaseCanStillWaitForAFuture() throws InterruptedException {
    TestDatabase db = spanner.scripted();
    Database database = Database.open(db.url());
    AsyncConnection a = database.connect().async();
    Gate gate = db.on("ExecuteStreamingSql(single-use)").hold();
    BlockingQueue<Throwable> refusal = new LinkedBlockingQueue<>();
    a.query("SELECT 1")
        .thenRun(
            () -> {
              database.close();
              refusal.add(a.query("SELECT 1").handle((rows, error) -> error).join());
            });
    gate.await();
    gate.release();
    assertThat(refusal.take()).hasMessageContaining("closed");
  }

  @Test
  void closeDoesNotWaitForCallbacksThatHoldEveryThread() throws InterruptedException {
    TestDatabase db = spanner.scripted();
    Database database = Database.open(db.url());
    int threads = Math.max(2, Runtime.getRuntime().availableProcessors());
    CountDownLatch held = new CountDownLatch(threads);
    Semaphore closed = new Semaphore(0);
    for (int i = 0; i < threads; i++) {
      database
          .connect()
          .async()
          .transaction(
              tx -> {
                held.countDown();
                closed.acquireUninterruptibly();
                return new CompletableFuture<>();
              });
    }
    held.await();
    database.close();
    closed.release(threads);
    BankFixture.fails(ErrorCode.FAILED_PRECONDITION, database::connect);
  }
}
