package dev.crowfoot.reliability;

import dev.crowfoot.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** An open result, with its cells as text. */
interface Cursor extends AutoCloseable {
  /** Returns null at the end. */
  List<String> next();

  @Override
  void close();

  /** Reads up to so many rows. */
  default List<List<String>> take(int limit) {
    List<List<String>> rows = new ArrayList<>();
    for (List<String> row; rows.size() < limit && (row = next()) != null; ) {
      rows.add(row);
    }
    return rows;
  }

  static List<String> text(Row row) {
    return IntStream.range(0, row.columns().size())
        .mapToObj(column -> String.valueOf(row.get(column)))
        .toList();
  }
}
