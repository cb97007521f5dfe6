package dev.crowfoot.jdbc.internal.connection;

import dev.crowfoot.Description;
import dev.crowfoot.Type;
import dev.crowfoot.Value;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import dev.crowfoot.jdbc.internal.data.JdbcParameterMetaData;
import dev.crowfoot.jdbc.internal.data.JdbcResultSetMetaData;
import dev.crowfoot.jdbc.internal.data.JdbcTypes;
import dev.crowfoot.jdbc.internal.data.Numbers;
import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that is parsed once. Preparing it makes no call. */
final class JdbcPreparedStatement extends ParameterSetters {
  private final ParsedSql sql;
  private final GeneratedKeys wanted;
  private final String sqlWithKeys;
  private final @Nullable Value[] values;
  private @Nullable Description description;

  JdbcPreparedStatement(JdbcConnection connection, String text, GeneratedKeys wanted)
      throws SQLException {
    super(connection);
    this.sql = parse(text);
    this.wanted = wanted;
    this.sqlWithKeys = wanted.sql(sql, connection.dialect());
    this.values = new Value[sql.parameterNames().size()];
  }

  @Override
  void store(int index, Value value) throws SQLException {
    checkOpen();
    if (index < 1 || index > values.length) {
      throw SqlErrors.badIndex("parameter", index, values.length);
    }
    values[index - 1] = value;
  }

  @Override
  @Nullable Type nullType(int index, int sqlType) {
    // Frameworks hand back the number from getParameterMetaData, which JSON shares with STRING.
    if (description != null && index >= 1 && index <= description.parameters().size()) {
      if (JdbcTypes.number(description.parameters().get(index - 1).type()) == sqlType) {
        return null;
      }
    }
    return JdbcTypes.forNumber(sqlType, connection.dialect());
  }

  @Override
  public void clearParameters() throws SQLException {
    checkOpen();
    Arrays.fill(values, null);
  }

  /** As in Google's driver, a parameter that was skipped before the last one is NULL. */
  private dev.crowfoot.Statement bind(String text) throws SQLException {
    checkOpen();
    if (values.length > 0 && values[values.length - 1] == null) {
      throw SqlErrors.create(
          "07001", Errors.invalid("No value was set for parameter " + values.length));
    }
    return dev.crowfoot.Statement.ofList(text, Arrays.asList(values));
  }

  @Override
  public ResultSet executeQuery() throws SQLException {
    return query(sql, bind(sql.text()));
  }

  @Override
  public int executeUpdate() throws SQLException {
    return Numbers.asInt(executeLargeUpdate());
  }

  @Override
  public long executeLargeUpdate() throws SQLException {
    return update(sql, bind(sqlWithKeys), wanted);
  }

  @Override
  public boolean execute() throws SQLException {
    return run(sql, bind(sqlWithKeys), wanted);
  }

  @Override
  public void addBatch() throws SQLException {
    addToBatch(sql, bind(sql.text()));
  }

  @Override
  ParsedSql accept(String text) throws SQLException {
    throw SqlErrors.invalid("A PreparedStatement runs only the SQL that it was prepared with");
  }

  @Override
  public ResultSetMetaData getMetaData() throws SQLException {
    checkOpen();
    ResultSet open = getResultSet();
    if (open != null && !open.isClosed()) {
      return open.getMetaData();
    }
    return new JdbcResultSetMetaData(
        sql.returnsRows() ? describe().columns() : List.of(), connection.results());
  }

  @Override
  public ParameterMetaData getParameterMetaData() throws SQLException {
    checkOpen();
    return new JdbcParameterMetaData(
        values.length == 0 ? List.of() : describe().parameters(), connection.results());
  }

  private Description describe() throws SQLException {
    try {
      if (description == null) {
        description =
            connection
                .core()
                .describe(withTimeout(dev.crowfoot.Statement.ofList(sql.text(), List.of())));
      }
      return description;
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }
}
