package dev.crowfoot.jdbc;

import static dev.crowfoot.testkit.Backend.SCRIPTED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.Settings;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.SpannerTest;
import dev.crowfoot.testkit.StatusCode;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

class DriverTest extends JdbcFixture {
  @SpannerTest(on = SCRIPTED)
  void takesThreePrefixesAndNoOthers() throws SQLException {
    for (String prefix : List.of("jdbc:cloudspanner://", "jdbc:spanner://", "jdbc:crowfoot://")) {
      try (Connection other = DriverManager.getConnection(prefix + db.url(), "sa", "ignored")) {
        assertThat(other.isValid(0)).isTrue();
        assertThat(other.getMetaData().getURL()).isEqualTo(prefix + db.url());
      }
    }
    assertThat(new CrowfootDriver().connect("jdbc:postgresql:pets", null)).isNull();
    fails("08004", () -> DriverManager.getConnection("jdbc:cloudspanner:/projects/p"));
    assertThat(db.allCalls()).filteredOn(call -> call.method().equals("CreateSession")).hasSize(1);
  }

  @SpannerTest(on = SCRIPTED)
  void urlWinsOverProperties() throws SQLException {
    CrowfootDataSource source = new CrowfootDataSource(db.jdbcUrl() + ";readonly=false");
    source.setReadonly(true);
    source.setAutocommit(false);
    source.setProperty("statement_timeout", 5000);
    try (Connection other = source.getConnection("sa", "ignored")) {
      assertThat(other.isReadOnly()).isFalse();
      assertThat(other.getAutoCommit()).isFalse();
      assertThat(rows(other.createStatement().executeQuery("SHOW VARIABLE STATEMENT_TIMEOUT")))
          .containsExactly("5s");
    }
    fails("08004", () -> new CrowfootDataSource().getConnection());
  }

  @SpannerTest(on = SCRIPTED)
  void secretsStayOutOfTheUrlAndPropertyInfo() throws SQLException {
    String secrets = ";oauthToken=hunter2;password=hunter2;oathToken=hunter2;lenient=true";
    assertThat(connect(secrets).getMetaData().getURL()).isEqualTo(db.jdbcUrl() + ";lenient=true");
    DriverPropertyInfo[] all = new CrowfootDriver().getPropertyInfo(db.jdbcUrl() + secrets, null);
    assertThat(all)
        .hasSameSizeAs(Settings.all())
        .noneMatch(info -> info.value.contains("hunter2"))
        .anyMatch(info -> info.name.equals("lenient") && info.value.equals("true"));
  }

  @SpannerTest(on = SCRIPTED)
  void failureToConnectIsConnectionError() throws SQLException {
    CrowfootDataSource source = new CrowfootDataSource(db.jdbcUrl() + ";databaseRole=other");
    db.on("CreateSession").fail(StatusCode.PERMISSION_DENIED);
    fails("28000", source::getConnection);

    Gate silent = db.on("CreateSession").hold();
    source.setLoginTimeout(1);
    assertThat(fails("08001", source::getConnection).getErrorCode()).isEqualTo(4);
    silent.release();
  }

  @SpannerTest(on = SCRIPTED)
  void isValidAsksTheServerOnlyIfToldTo() throws SQLException {
    connection.setAutoCommit(false);
    assertThat(connection.isValid(5)).isTrue();
    assertThat(db.calls()).isEmpty();

    db.answer(
        "SELECT 1",
        Answer.rows("n INT64").row(1),
        Answer.error(StatusCode.NOT_FOUND, "Database not found"));
    System.setProperty("spanner.jdbc.use_legacy_is_valid_check", "true");
    try {
      assertThat(connection.isValid(5)).isTrue();
      assertThat(connection.isValid(5)).isFalse();
    } finally {
      System.clearProperty("spanner.jdbc.use_legacy_is_valid_check");
    }
    assertThat(db.calls()).containsOnly("ExecuteStreamingSql(single-use)");
  }

  @SpannerTest(on = SCRIPTED)
  void keepsClientInfo() throws SQLException {
    connection.setClientInfo("ApplicationName", "shop");
    connection.setClientInfo("Colour", "green");
    assertThat(connection.getClientInfo()).isEqualTo(Map.of("APPLICATIONNAME", "shop"));
    assertThat(connection.getWarnings().getMessage()).contains("Colour");
  }

  /** Calls every method of every JDBC object with nulls and odd numbers, open and then closed. */
  @SpannerTest(on = SCRIPTED)
  void onlySqlExceptionLeavesAnyMethod() throws Exception {
    db.answer("", Answer.rows("a ARRAY<INT64>").row(List.of(1)));
    Map<Class<?>, Callable<Object>> subjects = new LinkedHashMap<>();
    subjects.put(Connection.class, () -> connect(""));
    subjects.put(Statement.class, connection::createStatement);
    subjects.put(PreparedStatement.class, () -> connection.prepareStatement("SELECT ?"));
    subjects.put(ResultSet.class, () -> first("SELECT a"));
    subjects.put(ResultSetMetaData.class, () -> first("SELECT a").getMetaData());
    subjects.put(Array.class, () -> first("SELECT a").getArray(1));
    subjects.put(Blob.class, connection::createBlob);
    subjects.put(Clob.class, connection::createClob);
    subjects.put(DatabaseMetaData.class, connection::getMetaData);

    List<String> leaks = new ArrayList<>();
    for (Map.Entry<Class<?>, Callable<Object>> each : subjects.entrySet()) {
      Object subject = each.getValue().call();
      for (int number : new int[] {1, -1, Integer.MAX_VALUE}) {
        callAll(each.getKey(), subject, number, leaks);
      }
      if (subject instanceof AutoCloseable closeable) {
        closeable.close();
        callAll(each.getKey(), subject, 1, leaks);
      }
    }
    assertThat(leaks).isEmpty();
  }

  private static void callAll(Class<?> api, Object subject, int number, List<String> leaks)
      throws IllegalAccessException {
    Map<Class<?>, Object> primitives =
        Map.of(
            int.class,
            number,
            long.class,
            (long) number,
            short.class,
            (short) number,
            byte.class,
            (byte) number,
            float.class,
            1f,
            double.class,
            1d,
            boolean.class,
            true);
    for (Method method : api.getMethods()) {
      boolean ends =
          Set.of("close", "free", "next", "closeOnCompletion").contains(method.getName());
      if (!ends && !Modifier.isStatic(method.getModifiers())) {
        try {
          method.invoke(
              subject, Stream.of(method.getParameterTypes()).map(primitives::get).toArray());
        } catch (InvocationTargetException e) {
          if (!(e.getCause() instanceof SQLException error) || error.getErrorCode() == 13) {
            leaks.add(method + " with " + number + ": " + e.getCause());
          }
        }
      }
    }
  }
}
