package dev.crowfoot.jdbc.internal.connection;

import dev.crowfoot.Dialect;
import dev.crowfoot.Type;
import dev.crowfoot.Value;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import dev.crowfoot.jdbc.internal.data.Arguments;
import dev.crowfoot.jdbc.internal.data.Streams;
import dev.crowfoot.jdbc.internal.data.Temporals;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.Calendar;
import org.jspecify.annotations.Nullable;

/** The setters of a prepared statement. Each encodes its value at once. */
abstract class ParameterSetters extends JdbcStatement implements PreparedStatement {
  ParameterSetters(JdbcConnection connection) {
    super(connection, true);
  }

  /** Keeps a value for a parameter, after checking the index. */
  abstract void store(int index, Value value) throws SQLException;

  /** Returns the type of a NULL, or null if the server is to infer it. */
  abstract @Nullable Type nullType(int index, int sqlType);

  private void set(int index, Type type, @Nullable Object value) throws SQLException {
    store(index, Arguments.encode(value, type));
  }

  @Override
  public final void setNull(int index, int sqlType) throws SQLException {
    Type type = nullType(index, sqlType);
    store(index, type == null ? Arguments.NULL : Arguments.encode(null, type));
  }

  @Override
  public final void setNull(int index, int sqlType, String typeName) throws SQLException {
    setNull(index, sqlType);
  }

  @Override
  public final void setBoolean(int index, boolean value) throws SQLException {
    set(index, Type.BOOL, value);
  }

  @Override
  public final void setByte(int index, byte value) throws SQLException {
    setLong(index, value);
  }

  @Override
  public final void setShort(int index, short value) throws SQLException {
    setLong(index, value);
  }

  @Override
  public final void setInt(int index, int value) throws SQLException {
    setLong(index, value);
  }

  @Override
  public final void setLong(int index, long value) throws SQLException {
    set(index, Type.INT64, value);
  }

  @Override
  public final void setFloat(int index, float value) throws SQLException {
    set(index, Type.FLOAT32, value);
  }

  @Override
  public final void setDouble(int index, double value) throws SQLException {
    set(index, Type.FLOAT64, value);
  }

  @Override
  public final void setBigDecimal(int index, @Nullable BigDecimal value) throws SQLException {
    set(index, connection.dialect() == Dialect.POSTGRESQL ? Type.PG_NUMERIC : Type.NUMERIC, value);
  }

  @Override
  public final void setString(int index, @Nullable String value) throws SQLException {
    set(index, Type.STRING, value);
  }

  @Override
  public final void setNString(int index, @Nullable String value) throws SQLException {
    setString(index, value);
  }

  @Override
  public final void setBytes(int index, byte @Nullable [] value) throws SQLException {
    set(index, Type.BYTES, value);
  }

  @Override
  public final void setDate(int index, @Nullable Date value) throws SQLException {
    setDate(index, value, null);
  }

  @Override
  public final void setDate(int index, @Nullable Date value, @Nullable Calendar calendar)
      throws SQLException {
    store(index, Arguments.encodeDate(value, calendar));
  }

  @Override
  public final void setTime(int index, @Nullable Time value) throws SQLException {
    set(index, Type.TIMESTAMP, value);
  }

  @Override
  public final void setTime(int index, @Nullable Time value, @Nullable Calendar calendar)
      throws SQLException {
    // A Time is stored as its instant, which no zone changes.
    setTime(index, value);
  }

  @Override
  public final void setTimestamp(int index, @Nullable Timestamp value) throws SQLException {
    set(index, Type.TIMESTAMP, value);
  }

  @Override
  public final void setTimestamp(int index, @Nullable Timestamp value, @Nullable Calendar calendar)
      throws SQLException {
    set(index, Type.TIMESTAMP, value == null ? null : Temporals.toStored(value, calendar));
  }

  @Override
  public final void setObject(int index, @Nullable Object value) throws SQLException {
    store(index, Arguments.encode(value, connection.dialect()));
  }

  @Override
  public final void setObject(int index, @Nullable Object value, int sqlType) throws SQLException {
    if (value == null) {
      setNull(index, sqlType);
    } else {
      store(index, Arguments.encode(value, sqlType, connection.dialect()));
    }
  }

  @Override
  public final void setObject(int index, @Nullable Object value, int sqlType, int scaleOrLength)
      throws SQLException {
    setObject(index, value, sqlType);
  }

  @Override
  public final void setObject(int index, @Nullable Object value, SQLType type) throws SQLException {
    Integer number = SqlErrors.checkNotNull(type, "type").getVendorTypeNumber();
    setObject(index, value, SqlErrors.checkNotNull(number, "type's number"));
  }

  @Override
  public final void setObject(int index, @Nullable Object value, SQLType type, int scaleOrLength)
      throws SQLException {
    setObject(index, value, type);
  }

  @Override
  public final void setArray(int index, @Nullable Array value) throws SQLException {
    setObject(index, value, Types.ARRAY);
  }

  @Override
  public final void setURL(int index, @Nullable URL value) throws SQLException {
    set(index, Type.STRING, value);
  }

  @Override
  public final void setBlob(int index, @Nullable Blob value) throws SQLException {
    set(index, Type.BYTES, value);
  }

  @Override
  public final void setClob(int index, @Nullable Clob value) throws SQLException {
    set(index, Type.STRING, value);
  }

  @Override
  public final void setNClob(int index, @Nullable NClob value) throws SQLException {
    set(index, Type.STRING, value);
  }

  @Override
  public final void setBinaryStream(int index, @Nullable InputStream value) throws SQLException {
    setBinaryStream(index, value, Streams.ALL);
  }

  @Override
  public final void setBinaryStream(int index, @Nullable InputStream value, int length)
      throws SQLException {
    setBinaryStream(index, value, (long) length);
  }

  @Override
  public final void setBinaryStream(int index, @Nullable InputStream value, long length)
      throws SQLException {
    set(index, Type.BYTES, value == null ? null : Streams.bytes(value, length));
  }

  @Override
  public final void setBlob(int index, @Nullable InputStream value) throws SQLException {
    setBlob(index, value, Streams.ALL);
  }

  @Override
  public final void setBlob(int index, @Nullable InputStream value, long length)
      throws SQLException {
    set(index, Type.BYTES, value == null ? null : Streams.bytes(value, length));
  }

  @Override
  public final void setCharacterStream(int index, @Nullable Reader value) throws SQLException {
    setCharacterStream(index, value, Streams.ALL);
  }

  @Override
  public final void setCharacterStream(int index, @Nullable Reader value, int length)
      throws SQLException {
    setCharacterStream(index, value, (long) length);
  }

  @Override
  public final void setCharacterStream(int index, @Nullable Reader value, long length)
      throws SQLException {
    set(index, Type.STRING, value == null ? null : Streams.text(value, length));
  }

  @Override
  public final void setNCharacterStream(int index, @Nullable Reader value) throws SQLException {
    setNCharacterStream(index, value, Streams.ALL);
  }

  @Override
  public final void setNCharacterStream(int index, @Nullable Reader value, long length)
      throws SQLException {
    set(index, Type.STRING, value == null ? null : Streams.text(value, length));
  }

  @Override
  public final void setClob(int index, @Nullable Reader value) throws SQLException {
    setClob(index, value, Streams.ALL);
  }

  @Override
  public final void setClob(int index, @Nullable Reader value, long length) throws SQLException {
    set(index, Type.STRING, value == null ? null : Streams.text(value, length));
  }

  @Override
  public final void setNClob(int index, @Nullable Reader value) throws SQLException {
    setNClob(index, value, Streams.ALL);
  }

  @Override
  public final void setNClob(int index, @Nullable Reader value, long length) throws SQLException {
    set(index, Type.STRING, value == null ? null : Streams.text(value, length));
  }

  @Override
  public final void setAsciiStream(int index, @Nullable InputStream value) throws SQLException {
    setAsciiStream(index, value, Streams.ALL);
  }

  @Override
  public final void setAsciiStream(int index, @Nullable InputStream value, int length)
      throws SQLException {
    setAsciiStream(index, value, (long) length);
  }

  @Override
  public final void setAsciiStream(int index, @Nullable InputStream value, long length)
      throws SQLException {
    set(index, Type.STRING, value == null ? null : Streams.ascii(value, length));
  }

  @Override
  @Deprecated
  public final void setUnicodeStream(int index, @Nullable InputStream value, int length)
      throws SQLException {
    throw SqlErrors.unsupported("The deprecated setUnicodeStream");
  }

  @Override
  public final void setRef(int index, Ref value) throws SQLException {
    throw SqlErrors.unsupported("The type REF");
  }

  @Override
  public final void setRowId(int index, RowId value) throws SQLException {
    throw SqlErrors.unsupported("The type ROWID");
  }

  @Override
  public final void setSQLXML(int index, SQLXML value) throws SQLException {
    throw SqlErrors.unsupported("The type XML");
  }
}
