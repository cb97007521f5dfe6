package dev.crowfoot.internal.rpc;

import static dev.crowfoot.internal.rpc.Fixtures.UPDATE;
import static dev.crowfoot.internal.rpc.Fixtures.failureOf;
import static dev.crowfoot.internal.rpc.Fixtures.readPet;
import static dev.crowfoot.internal.rpc.Fixtures.withPets;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.Connection;
import dev.crowfoot.Database;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Rows;
import dev.crowfoot.internal.connection.Databases;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Cuts;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.SpannerExtension;
import dev.crowfoot.testkit.StatusCode;
import dev.crowfoot.testkit.TestDatabase;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RetriesTest {
  @RegisterExtension final SpannerExtension spanner = new SpannerExtension();
  private final SkippingScheduler clock = new SkippingScheduler();
  private TestDatabase db;
  private Database database;
  private Connection connection;

  @BeforeEach
  void open() {
    db = withPets(spanner.scripted());
    database = Databases.open(DatabaseOptions.parse(db.url()), null, clock);
    connection = database.connect();
    database.dialect();
    clock.skipWaitsUpTo(Duration.ofSeconds(32));
  }

  @AfterEach
  void close() {
    clock.skipWaitsUpTo(Duration.ZERO);
    database.close();
  }

  @Test
  void retryKeepsItsRequestNumberAndBacksOff() {
    db.on("ExecuteSql").times(3).fail(StatusCode.UNAVAILABLE);

    assertThat(connection.update(UPDATE)).isEqualTo(1);

    List<String> ids = requestIds("ExecuteSql");
    String request = ids.get(0).substring(0, ids.get(0).length() - 1);
    assertThat(ids).containsExactly(request + 1, request + 2, request + 3, request + 4);
    assertThat(clock.skipped()).extracting(Duration::toMillis).containsExactly(10L, 250L, 325L);
  }

  @Test
  void resumedStreamKeepsItsRequestNumber() {
    db.on("ExecuteStreamingSql").fail(StatusCode.UNAVAILABLE);

    readPet(connection);

    List<String> ids = requestIds("ExecuteStreamingSql");
    String request = ids.get(0).substring(0, ids.get(0).length() - 1);
    assertThat(ids).containsExactly(request + 1, request + 2);
  }

  @Test
  void waitsAsLongAsTheServerAsks() {
    Duration asked = Duration.ofMillis(1234);
    db.on("Commit").inject(Fault.fail(StatusCode.RESOURCE_EXHAUSTED).withRetryDelay(asked));

    connection.update(UPDATE);

    assertThat(db.calls("Commit")).hasSize(2);
    assertThat(clock.skipped()).containsExactly(asked);
  }

  @Test
  void streamIsResumedAfterOverloadOnlyIfTheServerGivesDelay() {
    Fault overload = Fault.fail(StatusCode.RESOURCE_EXHAUSTED);
    db.on("ExecuteStreamingSql").inject(overload.withRetryDelay(Duration.ofMillis(5)));
    readPet(connection);
    db.on("ExecuteStreamingSql").inject(overload);

    assertThat(failureOf(() -> readPet(connection)).code()).isEqualTo(ErrorCode.RESOURCE_EXHAUSTED);
    assertThat(db.calls("ExecuteStreamingSql")).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "RST_STREAM closed stream. HTTP/2 error code: INTERNAL_ERROR",
        "Connection closed with unknown cause",
        "Received unexpected EOS on DATA frame from server",
        "stream terminated by RST_STREAM",
        "Authentication backend internal server error. Please retry."
      })
  void retriesInternalErrorThatIsBrokenConnection(String message) {
    db.on("ExecuteSql").fail(StatusCode.INTERNAL, message);

    assertThat(connection.update(UPDATE)).isEqualTo(1);
    assertThat(db.calls("ExecuteSql")).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({
    "INTERNAL, Something else",
    "DEADLINE_EXCEEDED, Too slow",
    "PERMISSION_DENIED, Not yours",
    "NOT_FOUND, Row [Session not found] is missing",
    "RESOURCE_EXHAUSTED, Received message larger than max"
  })
  void passesOtherErrorsOnWithoutRetry(StatusCode code, String message) {
    db.on("ExecuteSql").fail(code, message);

    assertThat(failureOf(() -> connection.update(UPDATE))).hasMessage(code + ": " + message);
    assertThat(db.calls("ExecuteSql")).hasSize(1);
  }

  @Test
  void givesUpAfterThirtySecondsOfFailures() {
    db.on("ExecuteSql").always().fail(StatusCode.UNAVAILABLE, "Try later");

    assertThat(failureOf(() -> connection.update(UPDATE))).hasMessage("UNAVAILABLE: Try later");
    assertThat(clock.skipped().stream().reduce(Duration.ZERO, Duration::plus))
        .isBetween(Duration.ofSeconds(20), Duration.ofSeconds(30));
  }

  @Test
  void takesMessagesAndTrailersPastTheDefaultLimitsOfGrpc() {
    String large = "x".repeat(5 << 20);
    String reason = "y".repeat(10 << 10);
    db.answer("SELECT note", Answer.rows("note STRING").row(large)).cuts(Cuts.rows(1));
    db.on("ExecuteSql").fail(StatusCode.INVALID_ARGUMENT, reason);

    try (Rows rows = connection.query("SELECT note FROM pet")) {
      assertThat(rows.next()).isTrue();
      assertThat(rows.getString("note").length()).isEqualTo(large.length());
    }
    assertThat(failureOf(() -> connection.update(UPDATE)).detail()).isEqualTo(reason);
  }

  private List<String> requestIds(String method) {
    return db.calls(method).stream().map(call -> call.header("x-goog-spanner-request-id")).toList();
  }
}
