package dev.crowfoot.bench.micro;

import dev.crowfoot.Dialect;
import dev.crowfoot.internal.sql.Lexer;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.internal.sql.SqlCache;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** What a statement of about 300 characters costs: new, and seen before. */
@State(Scope.Thread)
public class LexerBenchmark {
  private static final String SQL =
      """
      /* open orders */ SELECT o.id, o.placed, c.name, SUM(l.quantity * l.price) AS total
      FROM orders o JOIN customer c ON c.id = o.customer_id JOIN line l ON l.order_id = o.id
      WHERE o.state = 'open' AND o.placed >= ? AND c.region IN (?, ?) -- by region
      GROUP BY o.id, o.placed, c.name ORDER BY total DESC LIMIT\s""";

  private long unseen;

  /** Finds every token. */
  @Benchmark
  public int tokenize() {
    Lexer lexer = new Lexer(SQL, Dialect.GOOGLE_STANDARD_SQL);
    int tokens = 0;
    while (lexer.next()) {
      tokens++;
    }
    return tokens;
  }

  /** Classifies a statement, rewrites its parameters and puts it in the cache. */
  @Benchmark
  public ParsedSql parseNew() {
    return SqlCache.parse(SQL + unseen++, Dialect.GOOGLE_STANDARD_SQL);
  }

  /** Finds a statement in the cache. */
  @Benchmark
  public ParsedSql parseAgain() {
    return SqlCache.parse(SQL + "10", Dialect.GOOGLE_STANDARD_SQL);
  }
}
