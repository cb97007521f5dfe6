package dev.crowfoot.jdbc.internal.data;

import dev.crowfoot.Rows;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** The position and lifetime of a result set. */
abstract class ForwardResultSet extends LabelledResultSet {
  private enum Position {
    BEFORE_FIRST,
    /** Before the first row, which the core's cursor is on already. */
    PEEKED,
    ON_ROW,
    AFTER_LAST
  }

  final Rows rows;
  final ResultContext context;
  final @Nullable ResultOwner owner;
  private final @Nullable Object transaction;
  private final long maxRows;
  private Position position = Position.BEFORE_FIRST;
  private long rowNumber;
  private int fetchSize;
  private volatile boolean closed;

  ForwardResultSet(
      Rows rows, ResultContext context, @Nullable ResultOwner owner, boolean endsWithTransaction)
      throws SQLException {
    this.rows = rows;
    this.context = context;
    this.owner = owner;
    this.transaction = endsWithTransaction ? context.transaction() : null;
    long limit = owner == null ? 0 : owner.getLargeMaxRows();
    this.maxRows = limit == 0 ? Long.MAX_VALUE : limit;
    this.fetchSize = owner == null ? 0 : owner.getFetchSize();
  }

  @Override
  protected final Object wrapped() {
    return rows;
  }

  @Override
  public final boolean next() throws SQLException {
    checkOpen();
    if (position == Position.AFTER_LAST) {
      return false;
    }
    if (position != Position.PEEKED && !advance()) {
      return false;
    }
    position = Position.ON_ROW;
    rowNumber++;
    return true;
  }

  private boolean advance() throws SQLException {
    try {
      if (rowNumber < maxRows && rows.next()) {
        return true;
      }
      position = Position.AFTER_LAST;
      rows.close();
      return false;
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  final void checkOnRow() throws SQLException {
    checkOpen();
    if (position != Position.ON_ROW) {
      throw SqlErrors.create(
          "24000", Errors.precondition("There is no current row: next() has not returned true"));
    }
  }

  final void checkOpen() throws SQLException {
    if (isClosed()) {
      throw SqlErrors.closed("result set");
    }
  }

  // The token of a transaction means nothing but its identity.
  @SuppressWarnings("ReferenceEquality")
  @Override
  public final boolean isClosed() {
    return closed
        || context.isClosed()
        || (transaction != null && transaction != context.transaction());
  }

  /** Closes the result without telling its statement. */
  public final void discard() {
    closed = true;
    rows.close();
  }

  /** Makes reading fail, unless the last row has been read. Any thread may call it. */
  public final void cancel() {
    if (!isClosed() && position != Position.AFTER_LAST) {
      rows.cancel();
    }
  }

  @Override
  public final void close() throws SQLException {
    if (!closed) {
      discard();
      if (owner != null) {
        owner.resultClosed();
      }
    }
  }

  @Override
  public final boolean isBeforeFirst() throws SQLException {
    checkOpen();
    // It is false for an empty result, which only the first row can tell.
    if (position == Position.BEFORE_FIRST && advance()) {
      position = Position.PEEKED;
    }
    return position == Position.PEEKED;
  }

  @Override
  public final boolean isAfterLast() throws SQLException {
    checkOpen();
    return position == Position.AFTER_LAST && rowNumber > 0;
  }

  @Override
  public final boolean isFirst() throws SQLException {
    checkOpen();
    return position == Position.ON_ROW && rowNumber == 1;
  }

  @Override
  public final int getRow() throws SQLException {
    checkOpen();
    return position == Position.ON_ROW ? Numbers.asInt(rowNumber) : 0;
  }

  @Override
  public final int findColumn(String label) throws SQLException {
    checkOpen();
    try {
      return rows.indexOf(SqlErrors.checkNotNull(label, "label")) + 1;
    } catch (SpannerException e) {
      throw SqlErrors.create("42703", e);
    }
  }

  @Override
  public final ResultSetMetaData getMetaData() throws SQLException {
    checkOpen();
    return new JdbcResultSetMetaData(rows.columns(), context);
  }

  @Override
  public final @Nullable Statement getStatement() throws SQLException {
    checkOpen();
    return owner;
  }

  @Override
  public final @Nullable SQLWarning getWarnings() throws SQLException {
    checkOpen();
    return null;
  }

  @Override
  public final void clearWarnings() throws SQLException {
    checkOpen();
  }

  @Override
  public final void setFetchDirection(int direction) throws SQLException {
    checkOpen();
    if (direction != FETCH_FORWARD) {
      throw forwardOnly();
    }
  }

  @Override
  public final void setFetchSize(int size) throws SQLException {
    checkOpen();
    SqlErrors.checkNotNegative(size, "fetch size");
    fetchSize = size;
  }

  @Override
  public final int getFetchSize() throws SQLException {
    checkOpen();
    return fetchSize;
  }

  @Override
  public final int getFetchDirection() throws SQLException {
    checkOpen();
    return FETCH_FORWARD;
  }

  @Override
  public final int getType() throws SQLException {
    checkOpen();
    return TYPE_FORWARD_ONLY;
  }

  @Override
  public final int getConcurrency() throws SQLException {
    checkOpen();
    return CONCUR_READ_ONLY;
  }

  @Override
  public final int getHoldability() throws SQLException {
    checkOpen();
    return CLOSE_CURSORS_AT_COMMIT;
  }

  @Override
  public final String getCursorName() throws SQLException {
    throw SqlErrors.unsupported("A named cursor");
  }

  @Override
  public final boolean isLast() throws SQLException {
    throw forwardOnly();
  }

  @Override
  public final void beforeFirst() throws SQLException {
    throw forwardOnly();
  }

  @Override
  public final void afterLast() throws SQLException {
    throw forwardOnly();
  }

  @Override
  public final boolean first() throws SQLException {
    throw forwardOnly();
  }

  @Override
  public final boolean last() throws SQLException {
    throw forwardOnly();
  }

  @Override
  public final boolean absolute(int row) throws SQLException {
    throw forwardOnly();
  }

  @Override
  public final boolean relative(int count) throws SQLException {
    throw forwardOnly();
  }

  @Override
  public final boolean previous() throws SQLException {
    throw forwardOnly();
  }

  private static SQLException forwardOnly() {
    return SqlErrors.unsupported("Scrolling or looking ahead in a result set");
  }
}
