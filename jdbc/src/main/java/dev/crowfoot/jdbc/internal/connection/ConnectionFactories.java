package dev.crowfoot.jdbc.internal.connection;

import dev.crowfoot.Dialect;
import dev.crowfoot.internal.sql.SqlCache;
import dev.crowfoot.jdbc.internal.base.JdbcWrapper;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import dev.crowfoot.jdbc.internal.data.JdbcArray;
import dev.crowfoot.jdbc.internal.data.JdbcBlob;
import dev.crowfoot.jdbc.internal.data.JdbcClob;
import dev.crowfoot.jdbc.internal.data.JdbcStruct;
import java.sql.Array;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Statement;
import java.sql.Struct;
import org.jspecify.annotations.Nullable;

/** The methods with which a connection makes statements and values. None of them makes a call. */
abstract class ConnectionFactories extends JdbcWrapper implements Connection {
  abstract void checkOpen() throws SQLException;

  abstract Dialect dialect();

  abstract PreparedStatement prepare(String sql, GeneratedKeys wanted) throws SQLException;

  @Override
  public final Statement createStatement(int type, int concurrency) throws SQLException {
    return createStatement(type, concurrency, ResultSet.CLOSE_CURSORS_AT_COMMIT);
  }

  @Override
  public final Statement createStatement(int type, int concurrency, int holdability)
      throws SQLException {
    checkResultKind(type, concurrency, holdability);
    return createStatement();
  }

  @Override
  public final PreparedStatement prepareStatement(String sql) throws SQLException {
    return prepare(sql, GeneratedKeys.NONE);
  }

  @Override
  public final PreparedStatement prepareStatement(String sql, int flag) throws SQLException {
    return prepare(sql, GeneratedKeys.of(flag));
  }

  @Override
  public final PreparedStatement prepareStatement(String sql, int[] columns) throws SQLException {
    return prepare(sql, GeneratedKeys.of(columns));
  }

  @Override
  public final PreparedStatement prepareStatement(String sql, String[] columns)
      throws SQLException {
    return prepare(sql, GeneratedKeys.of(columns));
  }

  @Override
  public final PreparedStatement prepareStatement(String sql, int type, int concurrency)
      throws SQLException {
    return prepareStatement(sql, type, concurrency, ResultSet.CLOSE_CURSORS_AT_COMMIT);
  }

  @Override
  public final PreparedStatement prepareStatement(
      String sql, int type, int concurrency, int holdability) throws SQLException {
    checkResultKind(type, concurrency, holdability);
    return prepareStatement(sql);
  }

  private void checkResultKind(int type, int concurrency, int holdability) throws SQLException {
    checkOpen();
    if (type != ResultSet.TYPE_FORWARD_ONLY) {
      throw SqlErrors.unsupported("Any type of result set but TYPE_FORWARD_ONLY");
    }
    if (concurrency != ResultSet.CONCUR_READ_ONLY) {
      throw SqlErrors.unsupported("Any concurrency but CONCUR_READ_ONLY");
    }
    if (holdability != ResultSet.CLOSE_CURSORS_AT_COMMIT) {
      throw SqlErrors.unsupported("Any holdability but CLOSE_CURSORS_AT_COMMIT");
    }
  }

  @Override
  public final void setHoldability(int holdability) throws SQLException {
    checkResultKind(ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY, holdability);
  }

  @Override
  public final int getHoldability() throws SQLException {
    checkOpen();
    return ResultSet.CLOSE_CURSORS_AT_COMMIT;
  }

  @Override
  public final CallableStatement prepareCall(String sql) throws SQLException {
    throw SqlErrors.unsupported("CallableStatement");
  }

  @Override
  public final CallableStatement prepareCall(String sql, int type, int concurrency)
      throws SQLException {
    return prepareCall(sql);
  }

  @Override
  public final CallableStatement prepareCall(String sql, int type, int concurrency, int holdability)
      throws SQLException {
    return prepareCall(sql);
  }

  @Override
  public final String nativeSQL(String sql) throws SQLException {
    checkOpen();
    SqlErrors.checkNotNull(sql, "SQL");
    try {
      return SqlCache.parse(Escapes.replace(sql, dialect()), dialect()).sql(true);
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  @Override
  public final Array createArrayOf(String typeName, @Nullable Object @Nullable [] elements)
      throws SQLException {
    checkOpen();
    try {
      return JdbcArray.create(SqlErrors.checkNotNull(typeName, "type name"), elements, dialect());
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  @Override
  public final Struct createStruct(String typeName, @Nullable Object[] attributes)
      throws SQLException {
    checkOpen();
    try {
      return JdbcStruct.create(
          SqlErrors.checkNotNull(typeName, "type name"),
          SqlErrors.checkNotNull(attributes, "attributes"),
          dialect());
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  @Override
  public final Blob createBlob() throws SQLException {
    checkOpen();
    return new JdbcBlob(new byte[0]);
  }

  @Override
  public final Clob createClob() throws SQLException {
    return createNClob();
  }

  @Override
  public final NClob createNClob() throws SQLException {
    checkOpen();
    return new JdbcClob("");
  }

  @Override
  public final SQLXML createSQLXML() throws SQLException {
    throw SqlErrors.unsupported("The type XML");
  }
}
