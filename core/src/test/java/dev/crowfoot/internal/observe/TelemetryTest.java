package dev.crowfoot.internal.observe;

import static dev.crowfoot.internal.rpc.Fixtures.QUERY;
import static dev.crowfoot.internal.rpc.Fixtures.UPDATE;
import static dev.crowfoot.internal.rpc.Fixtures.failureOf;
import static dev.crowfoot.internal.rpc.Fixtures.readPet;
import static dev.crowfoot.internal.rpc.Fixtures.withPets;
import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.Connection;
import dev.crowfoot.Database;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.internal.connection.Databases;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Backend;
import dev.crowfoot.testkit.SpannerExtension;
import dev.crowfoot.testkit.SqlDialect;
import dev.crowfoot.testkit.StatusCode;
import dev.crowfoot.testkit.TestDatabase;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.context.Scope;
import io.opentelemetry.sdk.metrics.data.HistogramPointData;
import io.opentelemetry.sdk.metrics.data.MetricData;
import io.opentelemetry.sdk.testing.junit5.OpenTelemetryExtension;
import io.opentelemetry.sdk.trace.data.EventData;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TelemetryTest {
  @RegisterExtension static final OpenTelemetryExtension SDK = OpenTelemetryExtension.create();
  @RegisterExtension final SpannerExtension spanner = new SpannerExtension();

  @Test
  void operationIsClientSpanUnderTheCallersOwn() {
    TestDatabase db = withPets(spanner.scripted());
    Span parent = SDK.getOpenTelemetry().getTracer("shop").spanBuilder("checkout").startSpan();
    try (Database database = open(db.url(), SDK.getOpenTelemetry());
        Scope current = parent.makeCurrent()) {
      assertThat(current).isNotEqualTo(Scope.noop());
      readPet(database.connect());

      SpanData span = spanWithSql();
      assertThat(span.getKind()).isEqualTo(SpanKind.CLIENT);
      assertThat(span.getParentSpanId()).isEqualTo(parent.getSpanContext().getSpanId());
      assertThat(attribute(span, "db.system.name")).isEqualTo("gcp.spanner");
      assertThat(attribute(span, "db.namespace"))
          .isEqualTo(database.options().instance() + "|" + database.options().database());
      assertThat(attribute(span, "db.operation.name")).isEqualTo(span.getName());
      assertThat(attribute(span, "db.query.text")).isEqualTo(QUERY);
    }
    assertThat(metric("db.client.operation.duration").getUnit()).isEqualTo("s");
    assertThat(metric("crowfoot.call.duration").getHistogramData().getPoints())
        .filteredOn(
            point -> "CreateSession".equals(point.getAttributes().get(stringKey("rpc.method"))))
        .extracting(HistogramPointData::getCount)
        .containsExactly(1L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          GOOGLE_SQL | SELECT `a` /* secret */ FROM t WHERE b IN ("secret", 'secret', 42, ?)  | SELECT `a` FROM t WHERE b IN (?, ?, ?, ?)
          POSTGRESQL | SELECT "a" FROM t WHERE b IN ($$secret$$, E'secret', 42, $1) -- secret | SELECT "a" FROM t WHERE b IN (?, ?, ?, $1)
          """)
  void failedSpanHasTheCodeAndNoData(SqlDialect dialect, String sql, String shown) {
    TestDatabase db = spanner.open(Backend.SCRIPTED, dialect);
    db.answer("FROM t WHERE", Answer.error(StatusCode.OUT_OF_RANGE, "Bad value: secret"));
    try (Database database = open(db.url(), SDK.getOpenTelemetry())) {
      failureOf(() -> database.connect().query(sql, "secret"));
    }

    SpanData span = spanWithSql();
    assertThat(attribute(span, "db.query.text")).isEqualTo(shown);
    assertThat(attribute(span, "error.type")).isEqualTo("OUT_OF_RANGE");
    assertThat(attribute(span, "db.response.status_code")).isEqualTo("OUT_OF_RANGE");
    assertThat(span.getStatus().getStatusCode()).hasToString("ERROR");
    assertThat(SDK.getSpans() + " " + SDK.getMetrics()).doesNotContain("secret");
  }

  @Test
  void retryOfTransactionIsEventAndIsCounted() {
    TestDatabase db = withPets(spanner.scripted());
    db.on("Commit").abort();
    try (Database database = open(db.url(), SDK.getOpenTelemetry());
        Connection connection = database.connect()) {
      connection.begin();
      connection.update(UPDATE);
      connection.commit();
    }

    assertThat(SDK.getSpans())
        .flatExtracting(SpanData::getEvents)
        .extracting(EventData::getName)
        .contains("retry");
    assertThat(metric("crowfoot.transaction.retries").getLongSumData().getPoints()).isNotEmpty();
  }

  @Test
  void refusesObjectThatIsNotOpenTelemetry() {
    DatabaseOptions.Builder options = DatabaseOptions.parse(spanner.scripted().url()).toBuilder();

    assertThat(failureOf(() -> Database.open(options.openTelemetry("yes").build())))
        .hasMessageContaining("io.opentelemetry.api.OpenTelemetry");
  }

  @Test
  void observerHearsEachAttemptAndCannotBreakTheWork() {
    TestDatabase db = withPets(spanner.scripted());
    List<String> lines = new CopyOnWriteArrayList<>();
    Observer faulty =
        new Observer() {
          @Override
          public void onCall(CallRecord call) {
            lines.add(call.toString().replaceAll("[0-9.]+ ms", "T"));
            if (call.code() != ErrorCode.OK) {
              throw new IllegalStateException("This observer fails on purpose.");
            }
          }
        };
    db.on("Commit").fail(StatusCode.UNAVAILABLE);
    try (Database database = Databases.open(DatabaseOptions.parse(db.url()), faulty)) {
      assertThat(database.connect().update(UPDATE)).isEqualTo(1);
    }

    assertThat(lines)
        .containsSubsequence(
            "CreateSession OK T",
            "ExecuteSql (begin) OK T",
            "Commit UNAVAILABLE T",
            "Commit OK T, attempt 2");
  }

  private static Database open(String url, OpenTelemetry openTelemetry) {
    DatabaseOptions options =
        DatabaseOptions.parse(url).toBuilder().openTelemetry(openTelemetry).build();
    return Database.open(options);
  }

  private static SpanData spanWithSql() {
    List<SpanData> spans =
        SDK.getSpans().stream().filter(span -> attribute(span, "db.query.text") != null).toList();
    assertThat(spans).hasSize(1);
    return spans.get(0);
  }

  private static String attribute(SpanData span, String name) {
    return span.getAttributes().get(stringKey(name));
  }

  private static MetricData metric(String name) {
    return SDK.getMetrics().stream()
        .filter(data -> data.getName().equals(name))
        .findAny()
        .orElseThrow();
  }
}
