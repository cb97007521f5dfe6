package dev.crowfoot.internal.sql;

import dev.crowfoot.Dialect;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Parses each statement once. The cache has two generations: when the young one is full it becomes
 * the old one, and what is still in use moves back as it is asked for. So a hit takes no lock and
 * writes nothing, and a flood of one-off statements does not push out the busy ones.
 */
public final class SqlCache {
  private static final long GENERATION_BYTES = 4 << 20;
  private static final long MAX_ENTRY_BYTES = GENERATION_BYTES / 4;
  private static final SqlCache GOOGLE_SQL = new SqlCache(Dialect.GOOGLE_STANDARD_SQL);
  private static final SqlCache POSTGRESQL = new SqlCache(Dialect.POSTGRESQL);

  private final Dialect dialect;
  private final AtomicLong youngBytes = new AtomicLong();
  private volatile Map<String, ParsedSql> young = new ConcurrentHashMap<>();
  private volatile Map<String, ParsedSql> old = Map.of();

  private SqlCache(Dialect dialect) {
    this.dialect = dialect;
  }

  /**
   * Returns what the text is. Text that the driver does not know is a query.
   *
   * @throws dev.crowfoot.SpannerException past one of the {@link SqlLimits}, or for a malformed
   *     client-side statement or driver hint
   */
  public static ParsedSql parse(String sql, Dialect dialect) {
    SqlLimits.checkLength(sql);
    SqlCache cache = dialect == Dialect.POSTGRESQL ? POSTGRESQL : GOOGLE_SQL;
    ParsedSql parsed = cache.young.get(sql);
    return parsed == null ? cache.miss(sql) : parsed;
  }

  private ParsedSql miss(String sql) {
    ParsedSql parsed = old.get(sql);
    if (parsed == null) {
      parsed = SqlParser.parse(sql, dialect);
    }
    long bytes = weigh(parsed);
    if (bytes <= MAX_ENTRY_BYTES) {
      long total = youngBytes.addAndGet(bytes);
      if (total > GENERATION_BYTES && youngBytes.compareAndSet(total, bytes)) {
        old = young;
        young = new ConcurrentHashMap<>();
      }
      young.put(parsed.text(), parsed);
    }
    return parsed;
  }

  /** Allows for the text as written and as sent in both forms, in UTF-16 and in UTF-8. */
  private static long weigh(ParsedSql parsed) {
    return 256L
        + 12L * parsed.text().length()
        + 96L * (parsed.parameterNames().size() + parsed.hints().size());
  }
}
