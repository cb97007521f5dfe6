package dev.crowfoot.internal.observe;

import static io.opentelemetry.api.common.AttributeKey.longKey;
import static io.opentelemetry.api.common.AttributeKey.stringKey;

import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Dialect;
import dev.crowfoot.SpannerException;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.metrics.DoubleHistogram;
import io.opentelemetry.api.metrics.LongCounter;
import io.opentelemetry.api.metrics.Meter;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Spans and metrics by OpenTelemetry's database conventions. The only user of its API. */
final class Telemetry implements Observer {
  private static final String LIBRARY = "dev.crowfoot";
  private static final double NANOS_PER_SECOND = 1e9;
  private static final List<Double> BUCKETS_SECONDS =
      List.of(0.001, 0.005, 0.01, 0.05, 0.1, 0.5, 1.0, 5.0, 10.0);

  private static final AttributeKey<String> OPERATION = stringKey("db.operation.name");
  private static final AttributeKey<String> QUERY_TEXT = stringKey("db.query.text");
  private static final AttributeKey<String> STATUS = stringKey("db.response.status_code");
  private static final AttributeKey<String> ERROR_TYPE = stringKey("error.type");
  private static final AttributeKey<String> METHOD = stringKey("rpc.method");
  private static final AttributeKey<String> RETRY_KIND = stringKey("crowfoot.retry.kind");
  private static final AttributeKey<Long> RETRY_ATTEMPT = longKey("crowfoot.retry.attempt");

  private final Tracer tracer;
  private final Attributes database;
  private final DoubleHistogram operationSeconds;
  private final DoubleHistogram callSeconds;
  private final LongCounter retries;
  private volatile @Nullable Dialect dialect;

  Telemetry(Object instance, DatabaseOptions options) {
    OpenTelemetry telemetry = (OpenTelemetry) instance;
    tracer = telemetry.getTracer(LIBRARY);
    database =
        Attributes.of(
            stringKey("db.system.name"),
            "gcp.spanner",
            stringKey("db.namespace"),
            options.instance() + "|" + options.database());
    Meter meter = telemetry.getMeter(LIBRARY);
    operationSeconds =
        seconds(meter, "db.client.operation.duration", "Duration of database client operations.");
    callSeconds = seconds(meter, "crowfoot.call.duration", "Duration of each call to Spanner.");
    retries =
        meter
            .counterBuilder("crowfoot.transaction.retries")
            .setDescription("Steps in the retries of transactions.")
            .setUnit("{event}")
            .build();
  }

  @Override
  public Span start(String operation, @Nullable String sql) {
    Attributes attributes = database.toBuilder().put(OPERATION, operation).build();
    io.opentelemetry.api.trace.Span span =
        tracer
            .spanBuilder(operation)
            .setSpanKind(SpanKind.CLIENT)
            .setAllAttributes(attributes)
            .startSpan();
    return new OpenSpan(span, attributes, sql);
  }

  @Override
  public void onDialect(Dialect known) {
    dialect = known;
  }

  @Override
  public void onCall(CallRecord call) {
    callSeconds.record(
        call.elapsed().toNanos() / NANOS_PER_SECOND,
        database.toBuilder().put(METHOD, call.method()).put(STATUS, call.code().name()).build());
  }

  private static DoubleHistogram seconds(Meter meter, String name, String description) {
    return meter
        .histogramBuilder(name)
        .setDescription(description)
        .setUnit("s")
        .setExplicitBucketBoundariesAdvice(BUCKETS_SECONDS)
        .build();
  }

  private final class OpenSpan implements Span {
    private final io.opentelemetry.api.trace.Span span;
    private final Attributes attributes;
    private final @Nullable String sql;
    private final long startedAt = System.nanoTime();

    OpenSpan(io.opentelemetry.api.trace.Span span, Attributes attributes, @Nullable String sql) {
      this.span = span;
      this.attributes = attributes;
      this.sql = sql;
    }

    @Override
    public void retry(String kind, int attempt) {
      span.addEvent("retry", Attributes.of(RETRY_KIND, kind, RETRY_ATTEMPT, (long) attempt));
      retries.add(1, database.toBuilder().put(RETRY_KIND, kind).build());
    }

    @Override
    public void end(@Nullable SpannerException error) {
      // Only now, since literals cannot be told from names until the dialect is known.
      Dialect known = dialect;
      if (sql != null && known != null && span.isRecording()) {
        span.setAttribute(QUERY_TEXT, QueryText.masked(sql, known));
      }
      Attributes outcome = attributes;
      if (error != null) {
        // The code alone: the server's message may quote a key or a value.
        String code = error.code().name();
        outcome = attributes.toBuilder().put(STATUS, code).put(ERROR_TYPE, code).build();
        span.setAllAttributes(outcome).setStatus(StatusCode.ERROR, code);
      }
      operationSeconds.record((System.nanoTime() - startedAt) / NANOS_PER_SECOND, outcome);
      span.end();
    }
  }
}
