package dev.crowfoot.bench.differential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.testkit.TestDatabase;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.lang.reflect.InvocationTargetException;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.Callable;

/** Notes what each JDBC call gives on one driver, as text that can be compared with the other's. */
final class Probe {
  /** The start of the outcome of a call that threw. */
  static final String FAILS = "fails";

  final Connection connection;
  final TestDatabase db;
  final Map<String, String> outcomes = new LinkedHashMap<>();

  Probe(Connection connection, TestDatabase db) {
    this.connection = connection;
    this.db = db;
  }

  void note(String name, Callable<?> call) {
    assertThat(outcomes.put(name, outcome(call))).as("an earlier outcome of " + name).isNull();
  }

  private static String outcome(Callable<?> call) {
    try {
      return show(call.call());
    } catch (Exception thrown) {
      Throwable error = thrown instanceof InvocationTargetException ? thrown.getCause() : thrown;
      return FAILS + (error instanceof SQLException sql ? " " + sql.getErrorCode() : " unchecked");
    }
  }

  private static String show(Object value) throws SQLException, IOException {
    if (value == null) {
      return "null";
    } else if (value instanceof String text) {
      return "'" + text + "'";
    } else if (value instanceof Timestamp timestamp) {
      return "Timestamp " + timestamp.toInstant();
    } else if (value instanceof java.util.Date date) {
      return date.getClass().getSimpleName() + " " + Instant.ofEpochMilli(date.getTime());
    } else if (value instanceof Array array) {
      return "Array "
          + array.getBaseTypeName()
          + " "
          + array.getBaseType()
          + " "
          + show(array.getArray());
    } else if (value instanceof Blob blob) {
      return show(blob.getBinaryStream());
    } else if (value instanceof Clob clob) {
      return show(clob.getCharacterStream());
    } else if (value instanceof InputStream in) {
      return show(in.readAllBytes());
    } else if (value instanceof Reader reader) {
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      return show(text.toString());
    } else if (value instanceof ResultSet result) {
      return showRows(result);
    } else if (value.getClass().isArray()) {
      StringJoiner elements = new StringJoiner(", ", value.getClass().getSimpleName() + "{", "}");
      for (int i = 0; i < java.lang.reflect.Array.getLength(value); i++) {
        elements.add(show(java.lang.reflect.Array.get(value, i)));
      }
      return elements.toString();
    }
    return value.getClass().getSimpleName() + " " + value;
  }

  private static String showRows(ResultSet result) throws SQLException, IOException {
    try (result) {
      ResultSetMetaData columns = result.getMetaData();
      StringJoiner cells = new StringJoiner(", ", "[", "]");
      while (result.next()) {
        for (int i = 1; i <= columns.getColumnCount(); i++) {
          cells.add(columns.getColumnLabel(i) + "=" + show(result.getObject(i)));
        }
      }
      return cells.toString();
    }
  }
}
