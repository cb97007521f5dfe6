package dev.crowfoot.bench.differential;

import com.google.protobuf.TextFormat;
import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.TypeCode;
import dev.crowfoot.testkit.Answer;
import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.Date;
import java.sql.JDBCType;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** Every class through every setter. The outcome is the type and value that reach the server. */
final class Setters {
  private static final List<Integer> VENDOR_NUMBERS =
      List.of(100_011, 200_011, 100_013, 100_014, 100_017, -31_061);

  private interface Setter {
    void set(PreparedStatement statement) throws Exception;
  }

  private final Probe probe;
  private final String zone;

  private Setters(Probe probe, String zone) {
    this.probe = probe;
    this.zone = zone;
  }

  static void run(Probe probe, List<String> zones) throws Exception {
    probe.db.answer("sink", Answer.rows("n INT64"));
    for (String zone : zones) {
      TimeZone.setDefault(TimeZone.getTimeZone(zone));
      Setters setters = new Setters(probe, zone);
      List<Integer> numbers = List.of(Types.DATE, Types.TIME, Types.TIMESTAMP);
      for (Callable<Object> value : temporals()) {
        setters.everyWay(value, numbers);
      }
      if (zone.equals(zones.get(0))) {
        setters.withoutZone();
      }
    }
  }

  private static List<Callable<Object>> temporals() {
    return List.of(
        () -> Date.valueOf("2024-02-29"),
        () -> Date.valueOf("1500-06-15"),
        () -> Time.valueOf("10:11:12"),
        () -> new Time(1500),
        () -> Timestamp.valueOf("2024-02-29 23:11:12.123456789"),
        () -> Timestamp.from(Instant.parse("1969-12-31T23:59:59.5Z")),
        () -> Timestamp.from(Instant.parse("2021-03-28T00:30:00Z")),
        () -> Timestamp.from(Instant.parse("2021-03-28T01:30:00Z")),
        () -> Timestamp.from(Instant.parse("2021-10-31T00:30:00Z")),
        () -> LocalDate.of(2024, 2, 29),
        () -> LocalDateTime.of(2024, 2, 29, 23, 11),
        () -> OffsetDateTime.parse("2024-02-29T23:11:12.5-08:00"),
        () -> Instant.EPOCH);
  }

  private void withoutZone() throws Exception {
    List<Integer> numbers = new ArrayList<>(VENDOR_NUMBERS);
    Stream.of(JDBCType.values()).map(JDBCType::getVendorTypeNumber).forEach(numbers::add);
    for (int number : numbers) {
      send("setNull(" + name(number) + ")", statement -> statement.setNull(1, number));
    }
    Connection connection = probe.connection;
    List<Callable<Object>> values =
        List.of(
            () -> true,
            () -> (byte) -1,
            () -> (short) 2,
            () -> 3,
            () -> Long.MIN_VALUE,
            () -> 0.1f,
            () -> -2.9,
            () -> Double.NaN,
            () -> new BigDecimal("1.50"),
            () -> new BigDecimal("1E-10"),
            () -> BigInteger.TEN,
            () -> "é",
            () -> "7",
            () -> 'c',
            () -> new char[] {'c'},
            () -> new byte[] {'a'},
            () -> new StringReader("é"),
            () -> new ByteArrayInputStream(new byte[] {'a'}),
            () -> URI.create("http://localhost/").toURL(),
            () -> new UUID(1, 2),
            () -> TypeCode.DATE,
            () -> com.google.protobuf.Duration.newBuilder().setSeconds(1).build(),
            () -> {
              Blob blob = connection.createBlob();
              blob.setBytes(1, new byte[] {1});
              return blob;
            },
            () -> {
              NClob clob = connection.createNClob();
              clob.setString(1, "é");
              return clob;
            });
    // One number of each family: setNull has shown that the others are sent alike.
    List<Integer> families = new ArrayList<>(VENDOR_NUMBERS);
    families.addAll(
        List.of(
            Types.BIT,
            Types.TINYINT,
            Types.REAL,
            Types.FLOAT,
            Types.DECIMAL,
            Types.VARCHAR,
            Types.CLOB,
            Types.BINARY,
            Types.BLOB,
            Types.OTHER));
    for (Callable<Object> value : values) {
      everyWay(value, families);
    }
    arrays();
  }

  private void arrays() {
    Map<String, Object[]> arrays = new TreeMap<>();
    arrays.put("BOOL boolean", new Boolean[] {true, null});
    arrays.put("INT64 bigint int8 ENUM", new Long[] {1L, null});
    arrays.put("int64", new Integer[] {1, null});
    arrays.put("FLOAT32 real float4", new Float[] {0.1f, null});
    arrays.put("FLOAT64 float8", new Double[] {0.1, null});
    arrays.put("NUMERIC decimal PG_NUMERIC", new BigDecimal[] {BigDecimal.TEN, null});
    arrays.put("STRING varchar text JSON JSONB", new String[] {"1", null});
    arrays.put("BYTES bytea PROTO", new byte[][] {{1}, null});
    arrays.put("DATE", new Date[] {Date.valueOf("2024-02-29"), null});
    arrays.put("TIMESTAMP timestamptz", new Timestamp[] {new Timestamp(1500), null});
    arrays.put("UUID", new UUID[] {new UUID(1, 2), null});
    arrays.put("Int64", new Long[0]);
    arrays.put("String", null);
    arrays.forEach(
        (names, elements) -> {
          for (String name : names.split(" ")) {
            send(
                "setArray(" + name + ")",
                statement -> statement.setArray(1, probe.connection.createArrayOf(name, elements)));
          }
        });
  }

  private void everyWay(Callable<Object> value, List<Integer> numbers) throws Exception {
    Object sample = value.call();
    String subject = " of " + label(sample);
    for (Method setter : PreparedStatement.class.getDeclaredMethods()) {
      List<Class<?>> types =
          MethodType.methodType(void.class, setter.getParameterTypes()).wrap().parameterList();
      if (types.size() < 2
          || !types.get(1).isInstance(sample)
          || setter.getName().equals("setNull")) {
        continue;
      }
      if (types.size() == 2) {
        send(setter.getName() + subject, statement -> setter.invoke(statement, 1, value.call()));
      } else if (types.get(2) == Calendar.class) {
        Calendar berlin = Calendar.getInstance(TimeZone.getTimeZone("Europe/Berlin"));
        send(
            setter.getName() + "(Calendar)" + subject,
            statement -> setter.invoke(statement, 1, value.call(), berlin));
      }
    }
    for (int number : numbers) {
      send(
          "setObject(" + name(number) + ")" + subject,
          statement -> statement.setObject(1, value.call(), number));
    }
  }

  private static String label(Object value) {
    if (value instanceof Blob || value instanceof Clob) {
      return value instanceof Blob ? "Blob" : "Clob";
    }
    String text =
        value instanceof java.util.Date date ? date.getTime() + "" : value.toString().strip();
    return value.getClass().getSimpleName() + (text.contains("@") ? "" : " " + text);
  }

  private static String name(int number) {
    return VENDOR_NUMBERS.contains(number)
        ? String.valueOf(number)
        : JDBCType.valueOf(number).getName();
  }

  private void send(String name, Setter setter) {
    probe.note(
        name + " in " + zone,
        () -> {
          probe.db.clearCalls();
          try (PreparedStatement statement =
              probe.connection.prepareStatement("SELECT ? FROM sink")) {
            setter.set(statement);
            statement.executeQuery().next();
          }
          ExecuteSqlRequest request = probe.db.requests(ExecuteSqlRequest.class).get(0);
          com.google.spanner.v1.Type type =
              request.getParamTypesOrDefault("p1", com.google.spanner.v1.Type.getDefaultInstance());
          TextFormat.Printer printer = TextFormat.printer().emittingSingleLine(true);
          return printer.printToString(type)
              + printer.printToString(canonical(type, request.getParams().getFieldsOrThrow("p1")));
        });
  }

  /** Spanner reads these spellings as the same value. */
  private static com.google.protobuf.Value canonical(
      com.google.spanner.v1.Type type, com.google.protobuf.Value value) {
    com.google.protobuf.Value.Builder same = value.toBuilder();
    if (value.hasListValue()) {
      same.getListValueBuilder().clear();
      for (com.google.protobuf.Value element : value.getListValue().getValuesList()) {
        same.getListValueBuilder().addValues(canonical(type.getArrayElementType(), element));
      }
    } else if (value.hasStringValue()) {
      String text = value.getStringValue();
      switch (type.getCode()) {
        case TIMESTAMP -> same.setStringValue(Instant.parse(text).toString());
        case FLOAT32, FLOAT64 -> same.setNumberValue(Double.parseDouble(text));
        case NUMERIC ->
            same.setStringValue(text.equals("NaN") ? text : new BigDecimal(text).toPlainString());
        default -> {}
      }
    }
    return same.build();
  }
}
