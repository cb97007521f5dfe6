package dev.crowfoot.reliability;

import java.util.List;

/** What a transaction can do, through any way in. Every failure is a {@link SpannerException}. */
interface Work {
  Cursor query(Sql sql);

  long update(Sql sql);

  long[] batch(List<Sql> statements);

  void write(List<Put> puts);

  default List<List<String>> rows(Sql sql) {
    try (Cursor cursor = query(sql)) {
      return cursor.take(Integer.MAX_VALUE);
    }
  }
}
