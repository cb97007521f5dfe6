package dev.crowfoot;

/** The SQL dialect of a database, fixed when it is created. */
public enum Dialect {
  GOOGLE_STANDARD_SQL,
  POSTGRESQL
}
