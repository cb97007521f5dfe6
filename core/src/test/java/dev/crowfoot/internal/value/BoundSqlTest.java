package dev.crowfoot.internal.value;

import static dev.crowfoot.Dialect.GOOGLE_STANDARD_SQL;
import static dev.crowfoot.Dialect.POSTGRESQL;
import static dev.crowfoot.ErrorCode.INVALID_ARGUMENT;
import static dev.crowfoot.ErrorCode.OUT_OF_RANGE;
import static dev.crowfoot.internal.value.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.spanner.v1.ExecuteSqlRequest;
import dev.crowfoot.Dialect;
import dev.crowfoot.Option;
import dev.crowfoot.Settings;
import dev.crowfoot.Statement;
import dev.crowfoot.Type;
import dev.crowfoot.Value;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.internal.sql.SqlCache;
import dev.crowfoot.internal.wire.WireWriter;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BoundSqlTest {
  @Test
  void positionalValuesBindToEachStyleOfParameter() {
    ExecuteSqlRequest marks = request(Statement.of("SELECT ?, ?", 1, null), GOOGLE_STANDARD_SQL);
    assertThat(marks.getSql()).isEqualTo("SELECT @p1, @p2");
    assertThat(marks.getParams().getFieldsMap())
        .isEqualTo(Map.of("p1", wire("1"), "p2", wire(null)));
    assertThat(marks.getParamTypesMap()).isEqualTo(Map.of("p1", Samples.encode(Type.INT64)));

    assertThat(
            request(Statement.of("SELECT @b, @a, @b", "x", "y"), GOOGLE_STANDARD_SQL)
                .getParams()
                .getFieldsMap())
        .isEqualTo(Map.of("b", wire("x"), "a", wire("y")));
    assertThat(
            request(Statement.of("SELECT $2, $1", "x", "y"), POSTGRESQL).getParams().getFieldsMap())
        .isEqualTo(Map.of("p1", wire("x"), "p2", wire("y")));
  }

  @Test
  void aLoneNullOrArrayIsOneValue() {
    assertThat(
            request(Statement.of("SELECT ?", (Object[]) null), GOOGLE_STANDARD_SQL)
                .getParams()
                .getFieldsMap())
        .isEqualTo(Map.of("p1", wire(null)));
    assertThat(
            request(
                    Statement.of("SELECT ?", (Object[]) new String[] {"a", "b"}),
                    GOOGLE_STANDARD_SQL)
                .getParamTypesMap())
        .isEqualTo(Map.of("p1", Samples.encode(Type.array(Type.STRING))));
  }

  @Test
  void namesIgnoreCaseAndAreSentAsTheSqlSpellsThem() {
    Statement first = Statement.ofMap("SELECT @Id", Map.of("ID", "a", "unused", "b"));
    assertThat(request(first.bind("id", "c"), GOOGLE_STANDARD_SQL).getParams().getFieldsMap())
        .isEqualTo(Map.of("Id", wire("c")));
    assertThat(request(first, GOOGLE_STANDARD_SQL).getParams().getFieldsMap())
        .isEqualTo(Map.of("Id", wire("a")));
  }

  @Test
  void aWrongSetOfValuesIsRefused() {
    assertInvalid(
        "2 parameters but was given 1 value",
        () -> request(Statement.of("SELECT ?, ?", "secret"), POSTGRESQL));
    assertInvalid(
        "0 parameters but was given 1 value",
        () -> request(Statement.of("SELECT 1", "secret"), POSTGRESQL));
    assertInvalid(
        "Parameter p1 has no value", () -> request(Statement.of("SELECT $1"), POSTGRESQL));
    assertInvalid(
        "Parameter b has no value",
        () -> request(Statement.of("SELECT @a, @b").bind("a", "secret"), GOOGLE_STANDARD_SQL));
    assertInvalid("not both", () -> Statement.of("SELECT ?", 1).bind("a", 1));
    assertInvalid("given twice", () -> Statement.ofMap("SELECT @a", Map.of("a", 1, "A", 2)));
    assertInvalid(
        "Parameter 2: Spanner has no type",
        () -> Statement.of("SELECT ?, ?", 1, new StringBuilder("secret")));
    assertInvalid(
        "PENDING_COMMIT_TIMESTAMP", () -> Statement.of("SELECT ?", Value.COMMIT_TIMESTAMP));
  }

  @Test
  void aQuestionMarkWithNoValuesGoesAsWrittenUnlessItIsDescribed() {
    Statement statement = Statement.of("SELECT doc ? 'a'");
    ParsedSql parsed = SqlCache.parse(statement.sql(), POSTGRESQL);
    assertThat(request(statement, POSTGRESQL).getSql()).isEqualTo(statement.sql());

    ExecuteSqlRequest described = request(BoundSql.describe(parsed, statement, POSTGRESQL, true));
    assertThat(described.getSql()).isEqualTo("SELECT doc $1 'a'");
    assertThat(described.getParams().getFieldsMap()).isEmpty();
  }

  @Test
  void onlyPlainStringsLoseTheirTypeOnRequest() {
    Statement statement =
        Statement.of(
            "SELECT ?, ?, ?, ?", "a", Value.of(Type.STRING, "b"), Value.untyped("c"), List.of());
    ParsedSql parsed = SqlCache.parse(statement.sql(), POSTGRESQL);
    assertThat(request(BoundSql.bind(parsed, statement, POSTGRESQL, true)).getParamTypesMap())
        .containsOnlyKeys("p1", "p2");
    assertThat(request(BoundSql.bind(parsed, statement, POSTGRESQL, false)).getParamTypesMap())
        .containsOnlyKeys("p2");
  }

  @Test
  void numericAndJsonFollowTheDialect() {
    Statement statement = Statement.of("SELECT ?, ?", new BigDecimal[0], Value.of(Type.JSON, "{}"));
    assertThat(request(statement, POSTGRESQL).getParamTypesMap())
        .isEqualTo(
            Map.of(
                "p1",
                Samples.encode(Type.array(Type.PG_NUMERIC)),
                "p2",
                Samples.encode(Type.PG_JSONB)));
    assertThat(request(statement, GOOGLE_STANDARD_SQL).getParamTypesMap())
        .isEqualTo(
            Map.of(
                "p1", Samples.encode(Type.array(Type.NUMERIC)), "p2", Samples.encode(Type.JSON)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e29", "-1e29", "0.0000000001", "NaN"})
  void aNumericThatOnlyPostgresHoldsIsRefusedForGoogleSql(String text) {
    Value number = Value.of(Type.NUMERIC, text);
    assertThat(
            request(Statement.of("SELECT ?", number), POSTGRESQL)
                .getParams()
                .getFieldsOrThrow("p1"))
        .isEqualTo(wire(text));
    for (Object value :
        List.of(
            number,
            Arrays.asList(null, number),
            List.of(Samples.comparable(Type.NUMERIC, number)))) {
      assertRefused(
              OUT_OF_RANGE, () -> request(Statement.of("SELECT ?", value), GOOGLE_STANDARD_SQL))
          .hasMessageContaining("Parameter p1");
    }
  }

  @Test
  void findsTheOnlyString() {
    assertThat(BoundSql.onlyString(Statement.of("RUN PARTITION ?", "token"))).isEqualTo("token");
    assertThat(
            BoundSql.onlyString(Statement.of("RUN PARTITION @t").bind("t", Value.untyped("token"))))
        .isEqualTo("token");
    assertThat(BoundSql.onlyString(Statement.of("RUN PARTITION ?", 1))).isNull();
    assertThat(BoundSql.onlyString(Statement.of("RUN PARTITION"))).isNull();
  }

  @Test
  void copiesKeepTheirValuesAndOptions() {
    Option<?> tag = Settings.STATEMENT_TAG.to("a");
    Statement plain = Statement.of("SELECT @a");
    Statement statement = plain.with(tag).mayFail().bind("a", "secret").with(tag);
    assertThat(statement.options()).containsExactly(tag, tag);
    assertThat(statement.isMayFail()).isTrue();
    assertThat(statement).hasToString("SELECT @a");
    assertThat(BoundSql.onlyString(statement)).isEqualTo("secret");
    assertThat(plain.options()).isEmpty();
    assertThat(plain.isMayFail()).isFalse();
  }

  private static void assertInvalid(String why, Runnable call) {
    assertRefused(INVALID_ARGUMENT, call::run).hasMessageContaining(why);
  }

  private static com.google.protobuf.Value wire(String text) {
    return Samples.encode(Type.STRING, text);
  }

  private static ExecuteSqlRequest request(Statement statement, Dialect dialect) {
    return request(
        BoundSql.bind(SqlCache.parse(statement.sql(), dialect), statement, dialect, true));
  }

  private static ExecuteSqlRequest request(BoundSql bound) {
    WireWriter out = new WireWriter();
    bound.writeTo(
        out,
        ExecuteSqlRequest.SQL_FIELD_NUMBER,
        ExecuteSqlRequest.PARAMS_FIELD_NUMBER,
        ExecuteSqlRequest.PARAM_TYPES_FIELD_NUMBER);
    assertThat(out.size()).isLessThanOrEqualTo(bound.size());
    try {
      return ExecuteSqlRequest.parseFrom(out.toByteArray());
    } catch (InvalidProtocolBufferException e) {
      throw new AssertionError(e);
    }
  }
}
