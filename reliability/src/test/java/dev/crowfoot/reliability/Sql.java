package dev.crowfoot.reliability;

import dev.crowfoot.Read;
import dev.crowfoot.Statement;
import java.util.List;
import java.util.stream.LongStream;

/**
 * A statement whose parameters are all integers.
 *
 * @param read gives the same rows by key, for a client that can read so; or null
 */
record Sql(String text, List<Long> values, Read read) {
  Sql(String text, List<Long> values) {
    this(text, values, null);
  }

  static Sql of(String text, long... values) {
    return new Sql(text, LongStream.of(values).boxed().toList());
  }

  Sql orRead(Read byKey) {
    return new Sql(text, values, byKey);
  }

  Statement statement() {
    return Statement.ofList(text, values);
  }

  /** Returns the text with its values written in, for a JDBC batch of unlike statements. */
  String inline() {
    String sql = text;
    for (long value : values) {
      sql = sql.replaceFirst("\\?", Long.toString(value));
    }
    return sql;
  }
}
