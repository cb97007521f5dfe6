package dev.crowfoot.reliability;

import dev.crowfoot.Statement;
import java.util.List;
import java.util.stream.LongStream;

/** A statement whose parameters are all integers. */
record Sql(String text, List<Long> values) {
  static Sql of(String text, long... values) {
    return new Sql(text, LongStream.of(values).boxed().toList());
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
