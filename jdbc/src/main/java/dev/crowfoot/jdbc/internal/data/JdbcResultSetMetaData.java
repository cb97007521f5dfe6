package dev.crowfoot.jdbc.internal.data;

import dev.crowfoot.Column;
import dev.crowfoot.Type;
import dev.crowfoot.jdbc.internal.base.JdbcWrapper;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.List;

/** The columns of a result. Spanner tells only their names and types. */
public final class JdbcResultSetMetaData extends JdbcWrapper implements ResultSetMetaData {
  private final List<Column> columns;
  private final ResultContext context;

  /** Describes {@code columns}. */
  public JdbcResultSetMetaData(List<Column> columns, ResultContext context) {
    this.columns = columns;
    this.context = context;
  }

  private Type type(int column) throws SQLException {
    checkIndex(column);
    return columns.get(column - 1).type();
  }

  private void checkIndex(int column) throws SQLException {
    if (column < 1 || column > columns.size()) {
      throw SqlErrors.badIndex("column", column, columns.size());
    }
  }

  @Override
  public int getColumnCount() {
    return columns.size();
  }

  @Override
  public String getColumnName(int column) throws SQLException {
    checkIndex(column);
    return columns.get(column - 1).name();
  }

  @Override
  public String getColumnLabel(int column) throws SQLException {
    return getColumnName(column);
  }

  @Override
  public int getColumnType(int column) throws SQLException {
    return JdbcTypes.number(type(column));
  }

  @Override
  public String getColumnTypeName(int column) throws SQLException {
    return TypeNames.of(type(column), context.dialect);
  }

  @Override
  public String getColumnClassName(int column) throws SQLException {
    return JdbcTypes.javaClass(type(column)).getName();
  }

  @Override
  public int getPrecision(int column) throws SQLException {
    return JdbcTypes.precision(type(column), context.unknownLength);
  }

  @Override
  public int getScale(int column) throws SQLException {
    return JdbcTypes.scale(type(column));
  }

  @Override
  public int getColumnDisplaySize(int column) throws SQLException {
    return JdbcTypes.displaySize(type(column), context.unknownLength);
  }

  @Override
  public boolean isSigned(int column) throws SQLException {
    return JdbcTypes.isNumber(type(column));
  }

  @Override
  public boolean isCaseSensitive(int column) throws SQLException {
    return JdbcTypes.isCaseSensitive(type(column));
  }

  @Override
  public int isNullable(int column) throws SQLException {
    checkIndex(column);
    return columnNullableUnknown;
  }

  @Override
  public boolean isAutoIncrement(int column) throws SQLException {
    checkIndex(column);
    return false;
  }

  @Override
  public boolean isSearchable(int column) throws SQLException {
    checkIndex(column);
    return true;
  }

  @Override
  public boolean isCurrency(int column) throws SQLException {
    checkIndex(column);
    return false;
  }

  @Override
  public boolean isReadOnly(int column) throws SQLException {
    checkIndex(column);
    return false;
  }

  @Override
  public boolean isWritable(int column) throws SQLException {
    checkIndex(column);
    return true;
  }

  @Override
  public boolean isDefinitelyWritable(int column) throws SQLException {
    checkIndex(column);
    return false;
  }

  @Override
  public String getTableName(int column) throws SQLException {
    checkIndex(column);
    return "";
  }

  @Override
  public String getSchemaName(int column) throws SQLException {
    checkIndex(column);
    return context.schema();
  }

  @Override
  public String getCatalogName(int column) throws SQLException {
    checkIndex(column);
    return context.catalog();
  }
}
