package dev.crowfoot.jdbc.internal.data;

import java.sql.SQLException;
import java.sql.Statement;

/** A statement, as its result sets see it. */
public interface ResultOwner extends Statement {
  /** Hears that one of its result sets was closed. */
  void resultClosed() throws SQLException;
}
