package dev.crowfoot.bench.differential;

import dev.crowfoot.testkit.Answer;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Array;
import java.sql.Date;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.List;
import java.util.TimeZone;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Every type through every getter, and through every method of {@link ResultSetMetaData}. */
final class Getters {
  private static final List<Class<?>> CLASSES =
      List.of(
          Boolean.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigInteger.class,
          BigDecimal.class,
          String.class,
          byte[].class,
          Date.class,
          Time.class,
          Timestamp.class,
          LocalDate.class,
          LocalDateTime.class,
          OffsetDateTime.class,
          Instant.class,
          UUID.class,
          Array.class,
          Long[].class,
          Object.class);

  private static final List<Cell> CELLS = new ArrayList<>();

  private record Cell(String type, Object value) {}

  static {
    add("BOOL", true, false);
    add("INT64", 0, -7, 300, 70_000, Long.MAX_VALUE);
    add("FLOAT32", 0.1f, -2.5f, Float.NaN);
    add("FLOAT64", 0.1, -2.9, 1e10, 1e300, Double.NaN, Double.NEGATIVE_INFINITY);
    add("NUMERIC", "0", "-2.9", "0.000000001", "250", "10000000000000000000000000");
    add("PG_NUMERIC", "1.50", "NaN");
    add("PG_OID", 7);
    add(
        "STRING",
        "",
        "é",
        "TRUE",
        "1",
        "-2.5",
        "2024-02-29",
        "10:11:12",
        "2024-02-29 10:11:12.5",
        "2024-02-29T10:11:12Z",
        "http://localhost/");
    add("BYTES", new byte[] {'a', 'b'}, new byte[] {-1});
    add("DATE", "2024-02-29", "0001-01-01", "1500-06-15", "9999-12-31");
    add(
        "TIMESTAMP",
        "2024-02-29T23:11:12.120Z",
        "1969-12-31T23:59:59.999999999Z",
        "0001-01-03T00:00:00Z",
        "9999-12-30T23:59:59Z",
        "2021-03-27T22:30:00Z",
        "2021-03-27T23:30:00Z",
        "2021-03-28T01:30:00Z",
        "2021-10-30T22:30:00Z",
        "2021-10-30T23:30:00Z",
        "2021-10-31T00:30:00Z");
    add("JSON", "{\"a\":1}");
    add("PG_JSONB", "{\"a\": 1}");
    add("UUID", "123e4567-e89b-12d3-a456-426614174000");
    add("INTERVAL", "P1Y2M3DT4H");
    add("PROTO<a.Message>", (Object) new byte[] {8, 1});
    add("ENUM<a.Colour>", 2);
    for (Cell scalar : List.copyOf(CELLS)) {
      String type = "ARRAY<" + scalar.type() + ">";
      if (CELLS.stream().noneMatch(cell -> cell.type().equals(type))) {
        add(type, Arrays.asList(scalar.value(), null));
      }
    }
  }

  private Getters() {}

  private static void add(String type, Object... values) {
    for (Object value : values) {
      CELLS.add(new Cell(type, value));
    }
    CELLS.add(new Cell(type, null));
  }

  /** The cells are scripted, since the emulator lacks some of the types. */
  static void run(Probe probe, List<String> zones) throws SQLException {
    String columns =
        IntStream.range(0, CELLS.size())
            .mapToObj(i -> "c" + i + " " + CELLS.get(i).type())
            .collect(Collectors.joining(", "));
    probe.db.answer("cells", Answer.rows(columns).row(CELLS.stream().map(Cell::value).toArray()));
    for (String zone : zones) {
      TimeZone.setDefault(TimeZone.getTimeZone(zone));
      try (ResultSet row = probe.connection.createStatement().executeQuery("SELECT * FROM cells")) {
        row.next();
        for (int i = 0; i < CELLS.size(); i++) {
          Cell cell = CELLS.get(i);
          if (cell.type()
              .matches(
                  probe.db.dialect().pick(".*PG_.*", "(ARRAY<)?(NUMERIC|JSON|PROTO|ENUM).*"))) {
            continue;
          }
          boolean first = zone.equals(zones.get(0));
          if (first || cell.type().matches(".*(DATE|TIMESTAMP|STRING).*")) {
            String value = cell.value() == null ? "null" : "#" + i + " " + text(cell.value());
            read(probe, row, i + 1, " of " + cell.type() + " " + value + " in " + zone);
          }
          if (first && cell.value() == null) {
            describe(probe, row.getMetaData(), i + 1, " of " + cell.type());
          }
        }
      }
    }
  }

  private static String text(Object value) {
    return value instanceof byte[] || value instanceof List ? "" : value.toString();
  }

  private static void read(Probe probe, ResultSet row, int column, String subject) {
    for (Method getter : ResultSet.class.getMethods()) {
      List<Class<?>> parameters = List.of(getter.getParameterTypes());
      if (!getter.getName().startsWith("get")) {
        continue;
      }
      if (parameters.equals(List.of(int.class))) {
        probe.note(getter.getName() + subject, () -> getter.invoke(row, column));
      } else if (parameters.equals(List.of(int.class, Calendar.class))) {
        Calendar berlin = Calendar.getInstance(TimeZone.getTimeZone("Europe/Berlin"));
        probe.note(
            getter.getName() + "(Calendar)" + subject, () -> getter.invoke(row, column, berlin));
      }
    }
    for (Class<?> type : CLASSES) {
      probe.note(
          "getObject(" + type.getSimpleName() + ")" + subject, () -> row.getObject(column, type));
    }
  }

  private static void describe(Probe probe, ResultSetMetaData columns, int column, String subject) {
    for (Method method : ResultSetMetaData.class.getDeclaredMethods()) {
      if (method.getParameterCount() == 1) {
        probe.note("column." + method.getName() + subject, () -> method.invoke(columns, column));
      }
    }
  }
}
