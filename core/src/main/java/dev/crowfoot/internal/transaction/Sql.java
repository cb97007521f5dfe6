package dev.crowfoot.internal.transaction;

import com.google.spanner.v1.ExecuteBatchDmlRequest;
import com.google.spanner.v1.ExecuteSqlRequest;
import dev.crowfoot.Dialect;
import dev.crowfoot.Settings;
import dev.crowfoot.Statement;
import dev.crowfoot.StatementKind;
import dev.crowfoot.internal.rpc.Method;
import dev.crowfoot.internal.settings.SettingValues;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.internal.sql.SqlCache;
import dev.crowfoot.internal.value.BoundSql;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A query or DML statement with its values and its settings. */
public final class Sql extends RowRequest {
  /** What the server does with the statement. */
  public enum Mode {
    RUN,
    PLAN,
    PROFILE
  }

  private static final int BATCH_FRAMING_BYTES = 8;

  private final ParsedSql parsed;
  private final BoundSql bound;
  private final Mode mode;

  /** Binds the values of {@code statement} to {@code parsed}, whose hints outrank the settings. */
  public Sql(
      ParsedSql parsed, Statement statement, Dialect dialect, SettingValues settings, Mode mode) {
    super(settings.with(parsed.hints()));
    this.parsed = parsed;
    this.mode = mode;
    boolean typedStrings = settings.get(Settings.SEND_TYPED_STRINGS);
    this.bound =
        mode == Mode.PLAN
            ? BoundSql.describe(parsed, statement, dialect, typedStrings)
            : BoundSql.bind(parsed, statement, dialect, typedStrings);
  }

  /** Returns a query of the driver's own that reads the same in both dialects. */
  public static Sql internal(String text, SettingValues settings) {
    Dialect either = Dialect.GOOGLE_STANDARD_SQL;
    return new Sql(SqlCache.parse(text, either), Statement.of(text), either, settings, Mode.RUN);
  }

  @Override
  public int size() {
    return bound.size() + BATCH_FRAMING_BYTES;
  }

  /** Returns whether one batch request can carry the options of both statements. */
  public boolean travelsWith(Sql other) {
    return !hasQueryOptions(settings)
        && !hasQueryOptions(other.settings)
        && settings.get(Settings.RPC_PRIORITY) == other.settings.get(Settings.RPC_PRIORITY)
        && settings.get(Settings.STATEMENT_TAG).equals(other.settings.get(Settings.STATEMENT_TAG))
        && settings
            .get(Settings.STATEMENT_TIMEOUT)
            .equals(other.settings.get(Settings.STATEMENT_TIMEOUT));
  }

  @Override
  Method method() {
    return Method.EXECUTE_STREAMING_SQL;
  }

  @Override
  String text() {
    return parsed.text();
  }

  @Override
  public boolean isDml() {
    return parsed.kind() == StatementKind.DML || parsed.kind() == StatementKind.DML_RETURNING;
  }

  @Override
  boolean isPlan() {
    return mode == Mode.PLAN;
  }

  @Override
  boolean readsSystemSchema() {
    return !isDml() && parsed.readsSystemSchema();
  }

  @Override
  byte[] encode(Envelope envelope, byte @Nullable [] resumeToken) {
    WireWriter out = envelope.open(size());
    writeStatement(out);
    if (mode != Mode.RUN) {
      out.varint(
          ExecuteSqlRequest.QUERY_MODE_FIELD_NUMBER,
          mode == Mode.PLAN
              ? ExecuteSqlRequest.QueryMode.PLAN_VALUE
              : ExecuteSqlRequest.QueryMode.PROFILE_VALUE);
    }
    return finish(out, envelope, settings, resumeToken);
  }

  /** Writes the text and values, under the numbers that executing and partitioning share. */
  void writeStatement(WireWriter out) {
    bound.writeTo(
        out,
        ExecuteSqlRequest.SQL_FIELD_NUMBER,
        ExecuteSqlRequest.PARAMS_FIELD_NUMBER,
        ExecuteSqlRequest.PARAM_TYPES_FIELD_NUMBER);
  }

  /** Ends an ExecuteSqlRequest whose statement has been written. */
  static byte[] finish(
      WireWriter out, Envelope envelope, SettingValues settings, byte @Nullable [] resumeToken) {
    if (resumeToken != null) {
      out.bytes(ExecuteSqlRequest.RESUME_TOKEN_FIELD_NUMBER, resumeToken);
    }
    if (envelope.seqno() > 0) {
      out.varint(ExecuteSqlRequest.SEQNO_FIELD_NUMBER, envelope.seqno());
    }
    if (hasQueryOptions(settings)) {
      int mark = out.begin(ExecuteSqlRequest.QUERY_OPTIONS_FIELD_NUMBER);
      out.string(
              ExecuteSqlRequest.QueryOptions.OPTIMIZER_VERSION_FIELD_NUMBER,
              settings.get(Settings.OPTIMIZER_VERSION))
          .string(
              ExecuteSqlRequest.QueryOptions.OPTIMIZER_STATISTICS_PACKAGE_FIELD_NUMBER,
              settings.get(Settings.OPTIMIZER_STATISTICS_PACKAGE))
          .end(mark);
    }
    envelope.writeOptions(out, ExecuteSqlRequest.REQUEST_OPTIONS_FIELD_NUMBER, settings);
    envelope.writeDirectedRead(out, ExecuteSqlRequest.DIRECTED_READ_OPTIONS_FIELD_NUMBER, settings);
    if (envelope.last()) {
      out.bool(ExecuteSqlRequest.LAST_STATEMENT_FIELD_NUMBER, true);
    }
    return out.toByteArray();
  }

  /** Encodes an ExecuteBatchDmlRequest with the options of the first statement. */
  static byte[] encodeBatch(List<Sql> statements, Envelope envelope) {
    long size = 0;
    for (Sql statement : statements) {
      size += statement.size();
    }
    WireWriter out = envelope.open(Math.toIntExact(size));
    for (Sql statement : statements) {
      int mark = out.begin(ExecuteBatchDmlRequest.STATEMENTS_FIELD_NUMBER);
      statement.bound.writeTo(
          out,
          ExecuteBatchDmlRequest.Statement.SQL_FIELD_NUMBER,
          ExecuteBatchDmlRequest.Statement.PARAMS_FIELD_NUMBER,
          ExecuteBatchDmlRequest.Statement.PARAM_TYPES_FIELD_NUMBER);
      out.end(mark);
    }
    out.varint(ExecuteBatchDmlRequest.SEQNO_FIELD_NUMBER, envelope.seqno());
    envelope.writeOptions(
        out, ExecuteBatchDmlRequest.REQUEST_OPTIONS_FIELD_NUMBER, statements.get(0).settings);
    if (envelope.last()) {
      out.bool(ExecuteBatchDmlRequest.LAST_STATEMENTS_FIELD_NUMBER, true);
    }
    return out.toByteArray();
  }

  private static boolean hasQueryOptions(SettingValues settings) {
    return !settings.get(Settings.OPTIMIZER_VERSION).isEmpty()
        || !settings.get(Settings.OPTIMIZER_STATISTICS_PACKAGE).isEmpty();
  }
}
