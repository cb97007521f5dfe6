package dev.crowfoot.jdbc;

import static dev.crowfoot.testkit.Backend.SCRIPTED;
import static dev.crowfoot.testkit.SqlDialect.GOOGLE_SQL;
import static dev.crowfoot.testkit.SqlDialect.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.TypeCode;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.SpannerTest;
import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Struct;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.ZoneId;
import java.util.Calendar;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.UUID;

class ValuesTest extends JdbcFixture {
  private static final Instant NOON = Instant.parse("2024-02-29T12:00:00.123456Z");

  /** Sends a value to the server and returns the row in which it comes back. */
  private ResultSet echo(Object value) throws SQLException {
    PreparedStatement echo = connection.prepareStatement("SELECT ?");
    echo.setObject(1, value);
    return first(echo.executeQuery());
  }

  private ResultSet echo(Object value, int sqlType) throws SQLException {
    PreparedStatement echo = connection.prepareStatement("SELECT ?");
    echo.setObject(1, value, sqlType);
    return first(echo.executeQuery());
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void everyClassComesBackEqualInAnyZone() throws SQLException {
    for (String name : List.of("UTC", "Pacific/Kiritimati", "America/St_Johns")) {
      TimeZone.setDefault(TimeZone.getTimeZone(name));
      ZoneId zone = ZoneId.of(name);
      for (Object value :
          List.of(
              true,
              (byte) -128,
              (short) 300,
              70_000,
              Long.MIN_VALUE,
              1.5f,
              -0.1,
              new BigDecimal("-12345678901234567890.123456789"),
              BigInteger.TEN.pow(25),
              "é\uD83D\uDC26",
              new byte[] {0, -1},
              Date.valueOf("0001-01-01"),
              Date.valueOf("9999-12-31"),
              Time.valueOf("23:59:58"),
              Timestamp.from(NOON),
              NOON,
              LocalDate.of(1500, 1, 1),
              LocalTime.of(1, 2, 3),
              LocalDateTime.ofInstant(NOON, zone),
              NOON.atZone(zone),
              OffsetDateTime.ofInstant(NOON, zone),
              OffsetTime.ofInstant(Instant.EPOCH, zone),
              new java.util.Date(1234))) {
        assertThat((Object) echo(value).getObject(1, value.getClass()))
            .as("%s in %s", value.getClass(), name)
            .isEqualTo(value);
      }
    }
  }

  @SpannerTest
  void gettersConvertByJdbcTables() throws SQLException {
    ResultSet row =
        first(
            "SELECT -2.9, ' 42 ', true, 300, 1e300, '1e999999999', 'secret', DATE '2024-02-29', b'a'");
    assertThat(row.getInt(1)).isEqualTo(-2);
    assertThat(row.getBigDecimal(1)).isEqualTo("-2.9");
    assertThat(row.getShort(2)).isEqualTo((short) 42);
    assertThat(row.getDouble(3)).isEqualTo(1);
    assertThat(row.getBoolean(4)).isTrue();
    assertThat(row.getObject(4, Double.class)).isEqualTo(300);
    assertThat(row.getTimestamp(8)).isEqualTo(Timestamp.valueOf("2024-02-29 00:00:00"));
    assertThat(row.getString(9)).isEqualTo("YQ==");
    assertThat(row.getObject(9, String.class)).isEqualTo("a");

    fails("22003", () -> row.getByte(4));
    fails("22003", () -> row.getFloat(5));
    fails("22003", () -> row.getLong(5));
    fails("22003", () -> row.getLong(6));
    fails("22018", () -> row.getLong(8));
    fails("22018", () -> row.getObject(4, Thread.class));
    assertThat((Throwable) fails("22018", () -> row.getLong(7))).hasMessageNotContaining("secret");
    assertThat((Throwable) fails("22007", () -> row.getDate(7))).hasMessageNotContaining("secret");
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void settersConvertToTheNamedType() throws SQLException {
    TimeZone.setDefault(TimeZone.getTimeZone("Asia/Tokyo"));
    assertThat(echo("42", Types.INTEGER).getObject(1)).isEqualTo(42L);
    assertThat(echo(42, Types.VARCHAR).getObject(1)).isEqualTo("42");
    assertThat(echo(1, Types.BIT).getObject(1)).isEqualTo(true);
    assertThat(echo(0.1, Types.DECIMAL).getObject(1)).isEqualTo(new BigDecimal("0.1"));
    assertThat(echo(0.5, Types.REAL).getObject(1)).isEqualTo(0.5f);
    assertThat(echo("2024-02-29", Types.DATE).getObject(1)).isEqualTo(Date.valueOf("2024-02-29"));
    assertThat(echo("2024-02-29 09:00:00.5", Types.TIMESTAMP).getString(1))
        .isEqualTo("2024-02-29T00:00:00.500000000Z");
    fails("22003", () -> echo(1e19, Types.BIGINT));
    fails("22018", () -> echo(new byte[] {-1}, Types.VARCHAR));
    fails("22023", () -> echo(new Object()));
  }

  @SpannerTest
  void calendarChoosesTheDayWhateverItsEra() throws SQLException {
    TimeZone.setDefault(TimeZone.getTimeZone("America/Los_Angeles"));
    Calendar thai =
        Calendar.getInstance(TimeZone.getTimeZone("Asia/Bangkok"), new Locale("th", "TH"));
    Date midnight = new Date(Instant.parse("2024-02-28T17:00:00Z").toEpochMilli());
    PreparedStatement echo = connection.prepareStatement("SELECT ?");
    echo.setDate(1, midnight, thai);
    ResultSet row = first(echo.executeQuery());
    assertThat(row.getString(1)).isEqualTo("2024-02-29");
    assertThat(row.getDate(1, thai)).isEqualTo(midnight);
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void jsonAndNullsFindTheirColumn() throws SQLException {
    createPets();
    PreparedStatement update = connection.prepareStatement("UPDATE pet SET doc = ? WHERE id = 1");
    update.setObject(1, "[1]", SpannerType.JSON);
    update.executeUpdate();
    update.setObject(1, "[2]", Types.OTHER);
    update.executeUpdate();
    assertThat(first("SELECT doc FROM pet WHERE id = 1").getObject(1)).isEqualTo("[2]");

    update.setNull(1, update.getParameterMetaData().getParameterType(1));
    update.executeUpdate();
    ResultSet row = first("SELECT doc, weight FROM pet WHERE id = 1");
    assertThat(row.getString(1)).isNull();
    assertThat(row.getLong(2)).isZero();
    assertThat(row.wasNull()).isTrue();
  }

  @SpannerTest(dialects = POSTGRESQL)
  void postgresNumericHasNan() throws SQLException {
    ResultSet row = echo(Double.NaN, Types.NUMERIC);
    assertThat(row.getObject(1)).isEqualTo(Double.NaN);
    assertThat(row.getDouble(1)).isNaN();
    fails("22003", () -> row.getBigDecimal(1));
  }

  @SpannerTest
  void streamsAndLargeObjectsRoundTrip() throws Exception {
    Blob blob = connection.createBlob();
    blob.setBinaryStream(1).write(new byte[] {1, 2, 3});
    blob.setBytes(3, new byte[] {4, 5});
    Clob clob = connection.createClob();
    clob.setCharacterStream(1).write("crowbar");
    clob.setString(5, "foot");
    byte[] reused = {7};
    PreparedStatement echo = connection.prepareStatement("SELECT ?, ?, ?, ?, ?");
    echo.setBlob(1, blob);
    echo.setClob(2, clob);
    echo.setCharacterStream(3, new StringReader("abcdef"), 3);
    echo.setBinaryStream(4, new ByteArrayInputStream(new byte[] {8, 9}), 1);
    echo.setBytes(5, reused);
    reused[0] = 0;

    ResultSet row = first(echo.executeQuery());
    assertThat(row.getBlob(1).getBytes(2, 9)).containsExactly(2, 4, 5);
    assertThat(row.getBlob(1).position(new byte[] {4, 5}, 1)).isEqualTo(3);
    assertThat(row.getClob(2).getSubString(1, 99)).isEqualTo("crowfoot");
    assertThat(row.getClob(2).position("foot", 1)).isEqualTo(5);
    assertThat(row.getAsciiStream(3)).hasContent("abc");
    assertThat(row.getBinaryStream(4)).hasBinaryContent(new byte[] {8});
    assertThat(row.getBytes(5)).containsExactly(7);
    fails("HY024", () -> blob.getBytes(0, 1));
    blob.free();
    fails("HY010", blob::length);
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void arraysComeAsJdbcOrJavaArrays() throws SQLException {
    Array dates =
        echo(connection.createArrayOf("date", new Object[] {"2024-02-29", null})).getArray(1);
    assertThat(dates.getBaseType()).isEqualTo(Types.DATE);
    assertThat((Date[]) dates.getArray()).containsExactly(Date.valueOf("2024-02-29"), null);
    assertThat(rows(dates.getResultSet(2, 5), "INDEX", "VALUE")).containsExactly("2,null");

    assertThat(echo(new int[] {1, 2}).getObject(1, long[].class)).containsExactly(1, 2);
    assertThat(echo(List.of(Timestamp.from(NOON))).getObject(1, Instant[].class))
        .containsExactly(NOON);
    assertThat(echo(connection.createArrayOf("text", null)).getArray(1)).isNull();
    fails("HY024", () -> connection.createArrayOf("money", new Object[0]));
  }

  @SpannerTest
  void structsGoInAndComeOut() throws SQLException {
    Struct pet =
        connection.createStruct(
            "STRUCT<id INT64, born DATE>", new Object[] {7, Date.valueOf("2020-01-02")});
    PreparedStatement query =
        connection.prepareStatement("SELECT ARRAY(SELECT AS STRUCT * FROM UNNEST(?)), ?.id");
    query.setArray(1, connection.createArrayOf("STRUCT", new Object[] {pet}));
    query.setObject(2, pet);

    ResultSet row = first(query.executeQuery());
    assertThat((Struct[]) row.getArray(1).getArray()).containsExactly(pet);
    assertThat(pet.getAttributes()).containsExactly(7L, Date.valueOf("2020-01-02"));
    assertThat(row.getString(1)).contains("2020-01-02");
    assertThat(row.getInt(2)).isEqualTo(7);
  }

  @SpannerTest(on = SCRIPTED)
  void typesThatTheEmulatorLacks() throws SQLException {
    UUID id = UUID.randomUUID();
    com.google.protobuf.Duration message =
        com.google.protobuf.Duration.newBuilder().setSeconds(3).build();
    db.answer(
        "SELECT @p1",
        Answer.rows(
                "u UUID, i INTERVAL, m PROTO<google.protobuf.Duration>, e ENUM<google.spanner.v1.TypeCode>")
            .row(id, "P1DT2H", message.toByteArray(), "5"));
    PreparedStatement query = connection.prepareStatement("SELECT ?, ?, ?, ?, ?");
    query.setObject(1, id);
    query.setObject(2, id, SpannerType.UUID);
    query.setObject(3, Period.ofMonths(14));
    query.setObject(4, message);
    query.setObject(5, TypeCode.DATE, SpannerType.ENUM);

    ResultSet row = first(query.executeQuery());
    assertThat(row.getObject(1)).isEqualTo(id);
    assertThat(row.getString(1)).isEqualTo(id.toString());
    assertThat(row.getObject(2, Duration.class)).isEqualTo(Duration.ofHours(26));
    assertThat(row.getObject(3, com.google.protobuf.Duration.class)).isEqualTo(message);
    assertThat(row.getObject(4, TypeCode.class)).isEqualTo(TypeCode.DATE);
    assertThat(row.getLong(4)).isEqualTo(5);
    Map<String, TypeCode> sent = new HashMap<>();
    db.requests(ExecuteSqlRequest.class)
        .get(0)
        .getParamTypesMap()
        .forEach((name, type) -> sent.put(name, type.getCode()));
    assertThat(sent)
        .isEqualTo(
            Map.of(
                "p2",
                TypeCode.UUID,
                "p3",
                TypeCode.INTERVAL,
                "p4",
                TypeCode.PROTO,
                "p5",
                TypeCode.ENUM));
  }
}
