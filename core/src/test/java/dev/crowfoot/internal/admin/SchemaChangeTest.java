package dev.crowfoot.internal.admin;

import static dev.crowfoot.internal.rpc.Fixtures.failureOf;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.longrunning.CancelOperationRequest;
import com.google.spanner.admin.database.v1.UpdateDatabaseDdlRequest;
import dev.crowfoot.BatchException;
import dev.crowfoot.Connection;
import dev.crowfoot.Database;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Settings;
import dev.crowfoot.Statement;
import dev.crowfoot.internal.connection.Databases;
import dev.crowfoot.internal.observe.Observer;
import dev.crowfoot.internal.rpc.SkippingScheduler;
import dev.crowfoot.testkit.Backend;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.SpannerExtension;
import dev.crowfoot.testkit.SpannerTest;
import dev.crowfoot.testkit.SqlDialect;
import dev.crowfoot.testkit.StatusCode;
import dev.crowfoot.testkit.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemaChangeTest {
  private static final List<Statement> THREE =
      Stream.of("a", "b", "c").map(table -> Statement.of("DROP TABLE " + table)).toList();
  private static final String NEEDS_KIND =
      "The sequence kind of an identity column id is not specified. Please specify the sequence"
          + " kind explicitly or set the database option `default_sequence_kind`.";

  @RegisterExtension final SpannerExtension spanner = new SpannerExtension();
  private final SkippingScheduler clock = new SkippingScheduler();
  private final List<String> progress = new CopyOnWriteArrayList<>();
  private TestDatabase db;
  private Database database;

  @BeforeEach
  void script() {
    db = spanner.scripted();
  }

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void pollsQuicklyAtFirstAndReportsProgress() {
    db.on("UpdateDatabaseDdl").inject(Fault.slowDdl(4));

    assertThat(connect("").batch(THREE)).containsExactly(0, 0, 0);

    assertThat(clock.skipped()).extracting(Duration::toMillis).containsExactly(20L, 30L, 45L, 67L);
    assertThat(progress).containsExactly("0/3 0%", "0/3 25%", "0/3 50%", "0/3 75%");
    assertThat(sent()).containsExactly(List.of("DROP TABLE a", "DROP TABLE b", "DROP TABLE c"));
  }

  @Test
  void lostReplyDoesNotRunTheChangeTwice() {
    db.on("UpdateDatabaseDdl").inject(Fault.loseReply());

    connect("").execute("DROP TABLE a");

    List<UpdateDatabaseDdlRequest> requests = db.requests(UpdateDatabaseDdlRequest.class);
    assertThat(requests).hasSize(2).containsOnly(requests.get(0));
    assertThat(db.calls("GetOperation")).hasSize(1);
  }

  @Test
  void refusalOfResentRequestStandsIfTheFirstNeverRan() {
    db.on("UpdateDatabaseDdl").fail(StatusCode.DEADLINE_EXCEEDED);
    db.on("UpdateDatabaseDdl").fail(StatusCode.FAILED_PRECONDITION, "Has an index");

    assertThat(failureOf(() -> connect("").execute("DROP TABLE a")))
        .hasMessage("FAILED_PRECONDITION: Has an index");
  }

  @Test
  void failedBatchCountsTheStatementsThatTookEffect() {
    db.on("UpdateDatabaseDdl").inject(Fault.ddlFailsAt(2));

    assertThat(failureOf(() -> connect("").batch(THREE)))
        .isInstanceOfSatisfying(BatchException.class, e -> assertThat(e.counts()).hasSize(2));
  }

  @Test
  void cancelStopsTheOperation() {
    Connection connection = connect("");
    CompletableFuture<?> change = startAndHoldAtFirstPoll(connection, Fault.slowDdl(100));

    connection.cancel();

    assertThat(failureOf(change::join))
        .hasMessageStartingWith("CANCELLED")
        .hasMessageNotContaining("still");
    String id = db.requests(UpdateDatabaseDdlRequest.class).get(0).getOperationId();
    assertThat(db.await("CancelOperation").request(CancelOperationRequest.class).getName())
        .isEqualTo(db.name() + "/operations/" + id);
  }

  @Test
  void changeThatCannotBeCancelledIsSaidToBeRunning() {
    Connection connection = connect("");
    db.on("CancelOperation").fail(StatusCode.UNIMPLEMENTED);
    CompletableFuture<?> change = startAndHoldAtFirstPoll(connection, Fault.slowDdl(100));

    connection.cancel();

    assertThat(failureOf(change::join))
        .hasMessageContaining("may still be running, as operation " + db.name() + "/operations/");
  }

  @Test
  void changeThatEndedBeforeItsCancelSucceeds() {
    Connection connection = connect("");
    Gate gate = db.on("UpdateDatabaseDdl").holdReply();
    CompletableFuture<long[]> change = connection.async().batch(THREE);
    gate.await();

    connection.cancel();

    assertThat(change.join()).hasSize(3);
  }

  @Test
  void statementTimeoutCancelsTheOperation() {
    db.on("UpdateDatabaseDdl").inject(Fault.slowDdl(1000));
    Connection connection = connect(";statement_timeout=60000");
    clock.skipWaitsUpTo(Duration.ofSeconds(5));
    CompletableFuture<?> change = connection.async().execute("DROP TABLE a");

    assertThat(failureOf(change::join).code()).isEqualTo(ErrorCode.DEADLINE_EXCEEDED);
    assertThat(db.calls("CancelOperation")).hasSize(1);
  }

  @Test
  void failedPollDoesNotClaimThatTheChangeFailed() {
    db.on("UpdateDatabaseDdl").inject(Fault.slowDdl(5));
    db.on("GetOperation").fail(StatusCode.PERMISSION_DENIED);

    assertThat(failureOf(() -> connect("").execute("DROP TABLE a")))
        .hasMessageStartingWith("PERMISSION_DENIED")
        .hasMessageContaining("may still be running");
    assertThat(db.calls("CancelOperation")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"ASYNC, 0", "ASYNC_WAIT, 4"})
  void asynchronousModesLeaveTheChangeRunning(String mode, int polls) {
    db.on("UpdateDatabaseDdl").inject(Fault.slowDdl(1000));

    connect(";ddl_async_wait_timeout=100;ddl_execution_mode=" + mode).execute("DROP TABLE a");

    assertThat(db.calls("GetOperation")).hasSize(polls);
    assertThat(db.calls("CancelOperation")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          GOOGLE_SQL | ALTER DATABASE `ID` SET OPTIONS (default_sequence_kind = 'bit_reversed_positive')
          POSTGRESQL | ALTER DATABASE "ID" SET spanner.default_sequence_kind = 'bit_reversed_positive'
          """)
  void setsTheSequenceKindAndGoesOnFromTheStatementThatNeededIt(SqlDialect dialect, String alter) {
    db = spanner.open(Backend.SCRIPTED, dialect);
    db.on("UpdateDatabaseDdl").inject(Fault.ddlFailsAt(1).withMessage(NEEDS_KIND));
    db.on("UpdateDatabaseDdl").sql("DROP TABLE b").inject(Fault.ddlFailsAt(1));
    Connection connection = connect(";defaultSequenceKind=bit_reversed_positive");

    assertThat(failureOf(() -> connection.batch(THREE)))
        .isInstanceOfSatisfying(BatchException.class, e -> assertThat(e.counts()).hasSize(2));
    assertThat(sent().subList(1, sent().size()))
        .containsExactly(
            List.of(alter.replace("ID", database.options().database())),
            List.of("DROP TABLE b", "DROP TABLE c"));
  }

  @Test
  void leavesTheSequenceKindAloneUnlessOneIsGiven() {
    db.on("UpdateDatabaseDdl").fail(StatusCode.INVALID_ARGUMENT, NEEDS_KIND);

    assertThat(failureOf(() -> connect("").batch(THREE)).detail()).isEqualTo(NEEDS_KIND);
    assertThat(sent()).hasSize(1);
  }

  @Test
  void sendsProtoDescriptorsFromTextOrFile(@TempDir Path files) throws IOException {
    Path file = Files.writeString(files.resolve("descriptors.pb"), "file");
    Connection connection = connect("");

    connection.set(Settings.PROTO_DESCRIPTORS, "dGV4dA==");
    connection.execute("CREATE PROTO BUNDLE (a)");
    connection.set(Settings.PROTO_DESCRIPTORS_FILE_PATH, file.toString());
    connection.execute("CREATE PROTO BUNDLE (b)");
    connection.set(Settings.PROTO_DESCRIPTORS_FILE_PATH, file + ".gone");

    assertThat(failureOf(() -> connection.execute("CREATE PROTO BUNDLE (c)")))
        .hasMessageEndingWith("descriptors.pb.gone does not exist.");
    assertThat(db.requests(UpdateDatabaseDdlRequest.class))
        .extracting(request -> request.getProtoDescriptors().toStringUtf8())
        .containsExactly("text", "file");
  }

  @Test
  void readsNoFileWhereThatIsForbidden(@TempDir Path files) throws IOException {
    Path file = Files.writeString(files.resolve("descriptors.pb"), "file");
    Connection connection = connect(";" + Settings.ALLOW_FILE_ACCESS.name() + "=false");
    connection.set(Settings.PROTO_DESCRIPTORS_FILE_PATH, file.toString());

    assertThat(failureOf(() -> connection.execute("CREATE PROTO BUNDLE (a)")))
        .hasMessageContaining("may not read files");
    assertThat(sent()).isEmpty();
  }

  @SpannerTest(
      on = Backend.BARE,
      dialects = {SqlDialect.GOOGLE_SQL, SqlDialect.POSTGRESQL})
  void createsAndDropsDatabaseOfTheSameDialect(TestDatabase emulator) {
    database = Database.open(emulator.url());
    String id = database.options().database();
    String other = "other" + id.replace("test", "").replace('-', '_');
    String otherUrl = emulator.url().replace("/databases/" + id, "/databases/" + other);

    database.connect().execute("CREATE DATABASE " + other);
    try (Database created = Database.open(otherUrl)) {
      assertThat(created.dialect()).isEqualTo(database.dialect());
    }
    database.connect().execute("DROP DATABASE " + other);

    try (Database dropped = Database.open(otherUrl)) {
      assertThat(failureOf(dropped::dialect).code()).isEqualTo(ErrorCode.NOT_FOUND);
    }
  }

  @Test
  void createDatabaseIsNeverSentTwice() {
    db.on("CreateDatabase").inject(Fault.loseReply());

    assertThat(failureOf(() -> connect("").execute("CREATE DATABASE other")).code())
        .isEqualTo(ErrorCode.UNAVAILABLE);
    assertThat(db.calls("CreateDatabase")).hasSize(1);
  }

  private CompletableFuture<?> startAndHoldAtFirstPoll(Connection connection, Fault fault) {
    db.on("UpdateDatabaseDdl").inject(fault);
    Gate gate = db.on("GetOperation").hold();
    CompletableFuture<?> change = connection.async().execute("DROP TABLE a");
    gate.await();
    return change;
  }

  private Connection connect(String properties) {
    Observer observer =
        new Observer() {
          @Override
          public void onDdlProgress(int done, int total, int percent) {
            progress.add(done + "/" + total + " " + percent + "%");
          }
        };
    database = Databases.open(DatabaseOptions.parse(db.url() + properties), observer, clock);
    return database.connect();
  }

  private List<List<String>> sent() {
    return db.requests(UpdateDatabaseDdlRequest.class).stream()
        .map(request -> List.copyOf(request.getStatementsList()))
        .toList();
  }
}
