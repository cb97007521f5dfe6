package dev.crowfoot.jdbc.internal.data;

import dev.crowfoot.Dialect;

/** What the result sets of one connection know of it. It spares the connection a list of them. */
public final class ResultContext {
  final Dialect dialect;
  final int unknownLength;
  private final String database;
  private volatile boolean closed;
  private volatile Object transaction = new Object();

  /** Takes the size that metadata reports for a column whose length is not known. */
  public ResultContext(Dialect dialect, String database, int unknownLength) {
    this.database = database;
    this.dialect = dialect;
    this.unknownLength = unknownLength;
  }

  /** Returns the connection's one catalog. GoogleSQL's has no name. */
  public String catalog() {
    return dialect == Dialect.POSTGRESQL ? database : "";
  }

  /** Returns the default schema. GoogleSQL's has no name. */
  public String schema() {
    return dialect == Dialect.POSTGRESQL ? "public" : "";
  }

  /** Returns a token that stands for the present transaction. */
  public Object transaction() {
    return transaction;
  }

  /** Marks the results of the present transaction as closed. */
  public void endTransaction() {
    transaction = new Object();
  }

  /** Returns whether the connection is closed. */
  public boolean isClosed() {
    return closed;
  }

  /** Marks the connection and all its results as closed. */
  public void close() {
    closed = true;
  }
}
