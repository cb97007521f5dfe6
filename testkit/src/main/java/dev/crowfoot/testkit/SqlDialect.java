package dev.crowfoot.testkit;

/** The dialect of a test's database. */
public enum SqlDialect {
  GOOGLE_SQL,
  POSTGRESQL;

  /** Returns the one of two spellings that belongs to this dialect. */
  public String pick(String googleSql, String postgreSql) {
    return this == GOOGLE_SQL ? googleSql : postgreSql;
  }
}
