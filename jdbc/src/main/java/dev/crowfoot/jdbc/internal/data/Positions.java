package dev.crowfoot.jdbc.internal.data;

import dev.crowfoot.jdbc.internal.base.SqlErrors;
import java.sql.SQLException;

/** Checks JDBC's positions, which count from 1, in an array or a large object. */
final class Positions {
  private Positions() {}

  /** Returns the offset of a position, which may lie just past the end. */
  static int offset(long position, long length) throws SQLException {
    if (position < 1 || position > length + 1) {
      throw SqlErrors.invalid("Position " + position + " is outside 1 to " + (length + 1));
    }
    return (int) (position - 1);
  }

  /** Returns the end of a range that must lie within the length. */
  static int end(int offset, long count, long length) throws SQLException {
    if (offset < 0 || count < 0 || count > length - offset) {
      throw SqlErrors.invalid(
          "A length of " + count + " at offset " + offset + " does not fit in " + length);
    }
    return (int) (offset + count);
  }

  /** Returns the end of a range, cut to the length. */
  static int endAtMost(int offset, long count, long length) throws SQLException {
    return end(offset, Math.min(count, length - offset), length);
  }
}
