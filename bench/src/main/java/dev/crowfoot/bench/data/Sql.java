package dev.crowfoot.bench.data;

/** The statements that the server answers. */
public final class Sql {
  public static final String DATABASE = "projects/p/instances/i/databases/d";
  public static final String POSTGRESQL_DATABASE = "projects/p/instances/i/databases/pg";

  private static final String SELECT =
      "SELECT id, name, email, score, active, price, day, updated FROM item";

  public static final String SCAN = SELECT + " LIMIT ?";
  public static final String LOOKUP = SELECT + " WHERE id = ?";
  public static final String UPDATE = "UPDATE item SET score = score + ? WHERE id = ?";

  private Sql() {}

  /** Returns the statement with the parameter names that Spanner takes. */
  public static String named(String sql) {
    return sql.replaceFirst("\\?", "@p1").replaceFirst("\\?", "@p2");
  }

  /** Returns the count that {@link #UPDATE} gets. It shows that both values arrived. */
  public static long updateCount(long amount, long id) {
    return 1 + (amount + id) % 5;
  }
}
