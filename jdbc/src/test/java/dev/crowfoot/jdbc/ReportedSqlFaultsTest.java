package dev.crowfoot.jdbc;

import static dev.crowfoot.testkit.Backend.SCRIPTED;
import static dev.crowfoot.testkit.SqlDialect.GOOGLE_SQL;
import static dev.crowfoot.testkit.SqlDialect.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.spanner.admin.database.v1.UpdateDatabaseDdlRequest;
import com.google.spanner.v1.ExecuteSqlRequest;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.SpannerTest;
import java.sql.Array;
import java.sql.Connection;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.util.Calendar;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;

/** Faults in reading SQL and values that users of other Spanner drivers have met. */
class ReportedSqlFaultsTest extends JdbcFixture {
  @SpannerTest(on = SCRIPTED)
  void leadingHintsKeepTheKindAndReachTheServer() throws SQLException {
    db.answer("DELETE", Answer.count(1)).answer("SELECT id", Answer.rows("id INT64").row(1));
    String delete = "@{LOCK_SCANNED_RANGES=exclusive} DELETE FROM pet WHERE id = ";
    String query = "@{OPTIMIZER_VERSION=1} @{USE_ADDITIONAL_PARALLELISM=true} SELECT id FROM pet";
    PreparedStatement prepared = connection.prepareStatement(delete + "?");
    prepared.setLong(1, 2);

    assertThat(prepared.executeUpdate()).isEqualTo(1);
    assertThat(rows(statement.executeQuery(query))).containsExactly("1");
    assertThat(sent()).containsExactly(delete + "@p1", query);
  }

  @SpannerTest(on = SCRIPTED)
  void queriesNeedNotStartWithSelect() throws SQLException {
    for (String sql :
        List.of(
            "(SELECT 4) UNION ALL (SELECT 5)",
            "WITH w AS (SELECT 6 n) SELECT n FROM w",
            "FROM pet |> SELECT id",
            "GRAPH zoo MATCH (a) RETURN a.id")) {
      db.answer(sql, Answer.rows("n INT64").row(4)).clearCalls();
      assertThat(statement.execute(sql)).as(sql).isTrue();
      assertThat(rows(statement.getResultSet())).containsExactly("4");
      assertThat(db.calls()).containsExactly("ExecuteStreamingSql(single-use)");
      assertThat(sent()).containsExactly(sql);
    }
  }

  @SpannerTest
  void literalMayEndInBackslash() throws SQLException {
    PreparedStatement prepared = connection.prepareStatement("SELECT 'dir\\\\', '\\\\\\\\', ?");
    prepared.setInt(1, 7);
    assertThat(rows(prepared.executeQuery())).containsExactly("dir\\,\\\\,7");
    fails("07009", () -> prepared.setInt(2, 7));
  }

  @SpannerTest(dialects = POSTGRESQL)
  void postgresHasItsOwnBackslashRules() throws SQLException {
    PreparedStatement prepared =
        connection.prepareStatement("select 'dir\\', E'o\\'clock?', ?::bigint");
    prepared.setInt(1, 7);
    assertThat(rows(prepared.executeQuery())).containsExactly("dir\\,o'clock?,7");
    fails("07009", () -> prepared.setInt(2, 7));
  }

  @SpannerTest(on = SCRIPTED, dialects = POSTGRESQL)
  void postgresCommentsArriveUnchanged() throws SQLException {
    db.answer("from pet", Answer.rows("id INT64").row(1));
    String sql = "/*@ optimizer_version=1 */ select id from pet /* why? it's */ where id = ";
    PreparedStatement prepared = connection.prepareStatement(sql + "?");
    prepared.setInt(1, 1);
    assertThat(rows(prepared.executeQuery())).containsExactly("1");
    assertThat(sent()).containsExactly(sql + "$1");
  }

  @SpannerTest(on = SCRIPTED)
  void ddlLosesItsSemicolon() throws SQLException {
    String ddl = "CREATE INDEX pet_name ON pet (name)";
    statement.execute(ddl + ";");
    statement.execute(ddl + ";\n");
    assertThat(db.requests(UpdateDatabaseDdlRequest.class))
        .extracting(request -> request.getStatements(0))
        .containsExactly(ddl, ddl);
  }

  @SpannerTest
  void dmlThatReturnsRowsIsCommitted() throws SQLException {
    createPets();
    String insert = "INSERT INTO pet (id) VALUES (%d) THEN RETURN name";
    assertThat(rows(statement.executeQuery(insert.formatted(8)))).containsExactly("none");

    Connection manual = connect(";retryAbortsInternally=false;autocommit=false");
    assertThat(rows(manual.createStatement().executeQuery(insert.formatted(9))))
        .containsExactly("none");
    manual.commit();
    assertThat(petIds()).containsExactly("1", "2", "3", "8", "9");
  }

  @SpannerTest
  void infinityAndNanAreFloats() throws SQLException {
    ResultSet row = first("SELECT IEEE_DIVIDE(-1, 0), IEEE_DIVIDE(0, 0)");
    assertThat(row.getFloat(1)).isEqualTo(Float.NEGATIVE_INFINITY);
    assertThat(row.getFloat(2)).isNaN();
  }

  @SpannerTest
  void numericIsAnIntegerOnlyIfItFits() throws SQLException {
    ResultSet row = first("SELECT NUMERIC '250', NUMERIC '1e25'");
    assertThat(row.getLong(1)).isEqualTo(250);
    assertThat(fails("22003", () -> row.getLong(2)).getErrorCode()).isEqualTo(11);
  }

  @SpannerTest
  void calendarLosesOnlyTheHourBeforeClocksGoForward() throws SQLException {
    Calendar berlin = Calendar.getInstance(TimeZone.getTimeZone("Europe/Berlin"));
    PreparedStatement echo = connection.prepareStatement("SELECT ?");
    Map<String, String> comesBackAs =
        Map.of(
            "2021-03-27T23:59:59Z", "2021-03-27T23:59:59Z",
            "2021-03-28T00:30:00Z", "2021-03-28T01:30:00Z",
            "2021-03-28T01:00:00Z", "2021-03-28T01:00:00Z",
            "2021-03-28T01:30:00Z", "2021-03-28T01:30:00Z",
            "2021-10-31T00:30:00Z", "2021-10-31T00:30:00Z",
            "2021-10-31T01:00:00Z", "2021-10-31T01:00:00Z",
            "2021-10-31T01:30:00Z", "2021-10-31T01:30:00Z");
    for (Map.Entry<String, String> each : comesBackAs.entrySet()) {
      echo.setTimestamp(1, Timestamp.from(Instant.parse(each.getKey())), berlin);
      assertThat(first(echo.executeQuery()).getTimestamp(1, berlin).toInstant())
          .isEqualTo(each.getValue());
    }
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void arraysKeepNullsAndEmptyDiffersFromNull() throws SQLException {
    createPets();
    PreparedStatement update = connection.prepareStatement("UPDATE pet SET tags = ? WHERE id = ?");
    Array[] arrays = {
      connection.createArrayOf("INT64", new Integer[] {5, null, -5}),
      connection.createArrayOf("INT64", new Integer[0]),
      null
    };
    for (int i = 0; i < arrays.length; i++) {
      update.setArray(1, arrays[i]);
      update.setInt(2, i + 1);
      assertThat(update.executeUpdate()).isEqualTo(1);
    }

    ResultSet tags = statement.executeQuery("SELECT tags FROM pet ORDER BY id");
    assertThat((Long[]) first(tags).getArray(1).getArray()).containsExactly(5L, null, -5L);
    assertThat((Long[]) first(tags).getArray(1).getArray()).isEmpty();
    assertThat(first(tags).getArray(1)).isNull();
    assertThat(tags.wasNull()).isTrue();
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void describingDoesNotRunAndIsAskedOnce() throws SQLException {
    createPets();
    PreparedStatement delete =
        connection.prepareStatement("DELETE FROM pet WHERE id > ? OR born = ?");
    ParameterMetaData parameters = delete.getParameterMetaData();
    assertThat(parameters.getParameterCount()).isEqualTo(2);
    assertThat(parameters.getParameterType(1)).isEqualTo(Types.BIGINT);
    assertThat(parameters.getParameterType(2)).isEqualTo(Types.DATE);

    db.clearCalls();
    assertThat(delete.getMetaData().getColumnCount()).isZero();
    assertThat(delete.getParameterMetaData().getParameterClassName(2)).isEqualTo("java.sql.Date");
    assertThat(db.requests(ExecuteSqlRequest.class)).isEmpty();
    assertThat(petIds()).hasSize(3);
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void labelsIgnoreCaseAndTheFirstWins() throws SQLException {
    ResultSet row = first("SELECT 1 AS petId, 2 AS petId");
    assertThat(row.getLong("PETID")).isEqualTo(1);
    fails("42703", () -> row.getLong("owner"));
  }

  @SpannerTest(on = SCRIPTED)
  void unknownPropertyIsNamedOrWarnedOf() throws SQLException {
    SQLException refusal = fails("08004", () -> connect(";toolColour=green"));
    assertThat(refusal.getMessage()).contains("toolColour");
    assertThat(refusal.getErrorCode()).isEqualTo(3);

    Connection lenient = connect(";toolColour=green;lenient=true");
    assertThat(lenient.getWarnings().getMessage()).contains("toolColour");
    lenient.clearWarnings();
    assertThat((Throwable) lenient.getWarnings()).isNull();
    assertThat((Throwable) connect(";lenient=true").getWarnings()).isNull();
  }

  private List<String> sent() {
    return db.requests(ExecuteSqlRequest.class).stream().map(ExecuteSqlRequest::getSql).toList();
  }
}
