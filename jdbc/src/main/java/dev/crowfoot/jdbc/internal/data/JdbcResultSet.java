package dev.crowfoot.jdbc.internal.data;

import dev.crowfoot.Column;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Rows;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Type;
import dev.crowfoot.internal.row.BlockRow;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URL;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Calendar;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The getters of a result set. One that matches its column's type reads the core's cursor directly;
 * any other converts the core's value by JDBC's tables.
 */
public final class JdbcResultSet extends ForwardResultSet {
  private final BlockRow cells;
  private final Type.Code[] codes;
  private final int maxFieldSize;
  private boolean wasNull;

  /** Reads {@code rows} under the limits that {@code owner} has now. */
  public JdbcResultSet(
      Rows rows, ResultContext context, @Nullable ResultOwner owner, boolean endsWithTransaction)
      throws SQLException {
    super(rows, context, owner, endsWithTransaction);
    this.cells = (BlockRow) rows;
    List<Column> columns = rows.columns();
    this.codes = new Type.Code[columns.size()];
    for (int i = 0; i < codes.length; i++) {
      codes[i] = columns.get(i).type().code();
    }
    int limit = owner == null ? 0 : owner.getMaxFieldSize();
    this.maxFieldSize = limit == 0 ? Integer.MAX_VALUE : limit;
  }

  /** Returns a result set over values in memory. */
  public static JdbcResultSet of(
      List<Column> columns,
      List<? extends List<?>> rows,
      ResultContext context,
      @Nullable ResultOwner owner)
      throws SQLException {
    try {
      return new JdbcResultSet(new ListRows(columns, rows), context, owner, false);
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  /** Every getter starts here: it checks the position and the column, and notes a NULL. */
  private boolean isNull(int column) throws SQLException {
    checkOnRow();
    if (column < 1 || column > codes.length) {
      throw SqlErrors.badIndex("column", column, codes.length);
    }
    try {
      wasNull = cells.isNull(column - 1);
      return wasNull;
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  /** Returns a cell that is not NULL, in the core's class. */
  private Object value(int column) throws SQLException {
    try {
      return Objects.requireNonNull(cells.get(column - 1));
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  private Type type(int column) {
    return rows.columns().get(column - 1).type();
  }

  @Override
  public boolean wasNull() throws SQLException {
    checkOpen();
    return wasNull;
  }

  @Override
  public boolean getBoolean(int column) throws SQLException {
    try {
      return !isNull(column)
          && (codes[column - 1] == Type.Code.BOOL
              ? cells.getBoolean(column - 1)
              : Numbers.toBoolean(value(column)));
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  @Override
  public byte getByte(int column) throws SQLException {
    return Numbers.asByte(getLong(column));
  }

  @Override
  public short getShort(int column) throws SQLException {
    return Numbers.asShort(getLong(column));
  }

  @Override
  public int getInt(int column) throws SQLException {
    return Numbers.asInt(getLong(column));
  }

  @Override
  public long getLong(int column) throws SQLException {
    if (isNull(column)) {
      return 0;
    }
    try {
      return codes[column - 1] == Type.Code.INT64
          ? cells.getLong(column - 1)
          : Numbers.toLong(value(column));
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  @Override
  public float getFloat(int column) throws SQLException {
    if (isNull(column)) {
      return 0;
    }
    try {
      return codes[column - 1] == Type.Code.FLOAT32
          ? cells.getFloat(column - 1)
          : Numbers.toFloat(value(column));
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  @Override
  public double getDouble(int column) throws SQLException {
    if (isNull(column)) {
      return 0;
    }
    try {
      return codes[column - 1] == Type.Code.FLOAT64
          ? cells.getDouble(column - 1)
          : Numbers.toDouble(value(column));
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  @Override
  public @Nullable BigDecimal getBigDecimal(int column) throws SQLException {
    if (isNull(column)) {
      return null;
    }
    try {
      return codes[column - 1] == Type.Code.NUMERIC
          ? cells.getBigDecimal(column - 1)
          : Numbers.toBigDecimal(value(column));
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  @Override
  @Deprecated
  public @Nullable BigDecimal getBigDecimal(int column, int scale) throws SQLException {
    BigDecimal decimal = getBigDecimal(column);
    try {
      return decimal == null ? null : decimal.setScale(scale, RoundingMode.HALF_UP);
    } catch (ArithmeticException e) {
      throw SqlErrors.overflow("a scale of " + scale);
    }
  }

  @Override
  public @Nullable String getString(int column) throws SQLException {
    if (isNull(column)) {
      return null;
    }
    try {
      Type.Code code = codes[column - 1];
      if (code == Type.Code.TIMESTAMP) {
        return Temporals.format(cells.epochSecond(column - 1), cells.nano(column - 1));
      }
      String text = Objects.requireNonNull(cells.getString(column - 1));
      return text.length() > maxFieldSize && code == Type.Code.STRING ? cut(text) : text;
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  private String cut(String text) {
    boolean splitsPair = Character.isLowSurrogate(text.charAt(maxFieldSize));
    return text.substring(0, splitsPair ? maxFieldSize - 1 : maxFieldSize);
  }

  @Override
  public byte @Nullable [] getBytes(int column) throws SQLException {
    if (isNull(column)) {
      return null;
    }
    byte[] bytes = Conversions.toBytes(value(column));
    return bytes.length > maxFieldSize ? Arrays.copyOf(bytes, maxFieldSize) : bytes;
  }

  @Override
  public @Nullable Date getDate(int column) throws SQLException {
    return getDate(column, null);
  }

  @Override
  public @Nullable Date getDate(int column, @Nullable Calendar calendar) throws SQLException {
    try {
      return isNull(column) ? null : Temporals.toDate(value(column), calendar);
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  @Override
  public @Nullable Time getTime(int column) throws SQLException {
    return getTime(column, null);
  }

  @Override
  public @Nullable Time getTime(int column, @Nullable Calendar calendar) throws SQLException {
    try {
      return isNull(column) ? null : Temporals.toTime(value(column), calendar);
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  @Override
  public @Nullable Timestamp getTimestamp(int column) throws SQLException {
    return getTimestamp(column, null);
  }

  @Override
  public @Nullable Timestamp getTimestamp(int column, @Nullable Calendar calendar)
      throws SQLException {
    if (isNull(column)) {
      return null;
    }
    try {
      return calendar == null && codes[column - 1] == Type.Code.TIMESTAMP
          ? Temporals.timestamp(cells.epochSecond(column - 1), cells.nano(column - 1))
          : Temporals.toTimestamp(value(column), calendar);
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  @Override
  public @Nullable Object getObject(int column) throws SQLException {
    if (isNull(column)) {
      return null;
    }
    return switch (codes[column - 1]) {
      case STRING -> getString(column);
      case BYTES -> getBytes(column);
      case TIMESTAMP -> getTimestamp(column);
      case DATE, ARRAY, STRUCT -> Conversions.toJdbc(value(column), type(column), context.dialect);
      default -> value(column);
    };
  }

  @Override
  public @Nullable Object getObject(int column, Map<String, Class<?>> types) throws SQLException {
    return getObject(column);
  }

  // Class.cast refuses primitive classes, whose boxes are wanted here.
  @SuppressWarnings("unchecked")
  @Override
  public <T> @Nullable T getObject(int column, Class<T> target) throws SQLException {
    SqlErrors.checkNotNull(target, "class");
    if (isNull(column)) {
      return null;
    }
    try {
      if (target == LocalDate.class && codes[column - 1] == Type.Code.DATE) {
        return (T) cells.getDate(column - 1);
      }
      Object value = value(column);
      if (value.getClass() == target) {
        return (T) value;
      }
      Object converted = Conversions.to(target, value, type(column), context.dialect);
      return converted != null ? (T) converted : cells.get(column - 1, target);
    } catch (SpannerException e) {
      throw e.code() == ErrorCode.INVALID_ARGUMENT
          ? SqlErrors.create("22018", e)
          : SqlErrors.translate(e);
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  @Override
  public @Nullable Array getArray(int column) throws SQLException {
    return getObject(column, Array.class);
  }

  @Override
  public @Nullable URL getURL(int column) throws SQLException {
    return getObject(column, URL.class);
  }

  @Override
  public @Nullable String getNString(int column) throws SQLException {
    return getString(column);
  }

  @Override
  public @Nullable Blob getBlob(int column) throws SQLException {
    byte[] bytes = getBytes(column);
    return bytes == null ? null : new JdbcBlob(bytes);
  }

  @Override
  public @Nullable Clob getClob(int column) throws SQLException {
    return getNClob(column);
  }

  @Override
  public @Nullable NClob getNClob(int column) throws SQLException {
    String text = getString(column);
    return text == null ? null : new JdbcClob(text);
  }

  @Override
  public @Nullable InputStream getBinaryStream(int column) throws SQLException {
    byte[] bytes = getBytes(column);
    return bytes == null ? null : new ByteArrayInputStream(bytes);
  }

  @Override
  public @Nullable InputStream getAsciiStream(int column) throws SQLException {
    return encoded(getString(column), StandardCharsets.US_ASCII);
  }

  @Override
  @Deprecated
  public @Nullable InputStream getUnicodeStream(int column) throws SQLException {
    return encoded(getString(column), StandardCharsets.UTF_16BE);
  }

  private static @Nullable InputStream encoded(@Nullable String text, Charset charset) {
    return text == null ? null : new ByteArrayInputStream(text.getBytes(charset));
  }

  @Override
  public @Nullable Reader getCharacterStream(int column) throws SQLException {
    String text = getString(column);
    return text == null ? null : new StringReader(text);
  }

  @Override
  public @Nullable Reader getNCharacterStream(int column) throws SQLException {
    return getCharacterStream(column);
  }

  @Override
  public Ref getRef(int column) throws SQLException {
    throw SqlErrors.unsupported("The type REF");
  }

  @Override
  public RowId getRowId(int column) throws SQLException {
    throw SqlErrors.unsupported("The type ROWID");
  }

  @Override
  public SQLXML getSQLXML(int column) throws SQLException {
    throw SqlErrors.unsupported("The type XML");
  }
}
