package dev.crowfoot.jdbc.internal.data;

import dev.crowfoot.Column;
import dev.crowfoot.Type;
import dev.crowfoot.jdbc.internal.base.JdbcWrapper;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.util.List;

/** The parameters of a statement, with the types that the server infers. */
public final class JdbcParameterMetaData extends JdbcWrapper implements ParameterMetaData {
  private final List<Column> parameters;
  private final ResultContext context;

  /** Describes {@code parameters}. */
  public JdbcParameterMetaData(List<Column> parameters, ResultContext context) {
    this.parameters = parameters;
    this.context = context;
  }

  private Type type(int index) throws SQLException {
    checkIndex(index);
    return parameters.get(index - 1).type();
  }

  private void checkIndex(int index) throws SQLException {
    if (index < 1 || index > parameters.size()) {
      throw SqlErrors.badIndex("parameter", index, parameters.size());
    }
  }

  @Override
  public int getParameterCount() {
    return parameters.size();
  }

  @Override
  public int getParameterType(int index) throws SQLException {
    return JdbcTypes.number(type(index));
  }

  @Override
  public String getParameterTypeName(int index) throws SQLException {
    return TypeNames.of(type(index), context.dialect);
  }

  @Override
  public String getParameterClassName(int index) throws SQLException {
    return JdbcTypes.javaClass(type(index)).getName();
  }

  @Override
  public int getPrecision(int index) throws SQLException {
    return JdbcTypes.precision(type(index), context.unknownLength);
  }

  @Override
  public int getScale(int index) throws SQLException {
    return JdbcTypes.scale(type(index));
  }

  @Override
  public boolean isSigned(int index) throws SQLException {
    return JdbcTypes.isNumber(type(index));
  }

  @Override
  public int isNullable(int index) throws SQLException {
    checkIndex(index);
    return parameterNullableUnknown;
  }

  @Override
  public int getParameterMode(int index) throws SQLException {
    checkIndex(index);
    return parameterModeIn;
  }
}
