package dev.crowfoot;

import dev.crowfoot.internal.connection.Databases;

/**
 * One Spanner database, with the channels and sessions that its connections share. Open one per
 * database and keep it. It is thread-safe, and opening it makes no call.
 */
public interface Database extends AutoCloseable {
  /** Opens a database of the caller's own, from a JDBC URL or a DSN. */
  static Database open(String url) {
    return open(DatabaseOptions.parse(url));
  }

  /** Opens a database of the caller's own. */
  static Database open(DatabaseOptions options) {
    return Databases.open(options, null);
  }

  /**
   * Returns the same instance for equal options for as long as it is open. Once anyone has closed
   * it, the next request opens a new one.
   */
  static Database shared(DatabaseOptions options) {
    return Databases.shared(options);
  }

  /** Returns a new connection. It costs a few objects and no call. */
  Connection connect();

  /** Returns the database's dialect. The first request asks the server and waits for it. */
  Dialect dialect();

  /** Returns the options that this database was opened with. */
  DatabaseOptions options();

  /** Closes every connection, then the sessions and channels. A second call does nothing. */
  @Override
  void close();
}
