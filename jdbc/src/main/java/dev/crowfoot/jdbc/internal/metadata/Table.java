package dev.crowfoot.jdbc.internal.metadata;

import dev.crowfoot.Column;
import dev.crowfoot.Type;
import dev.crowfoot.jdbc.internal.data.JdbcResultSet;
import dev.crowfoot.jdbc.internal.data.ResultContext;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A metadata result that is being filled. */
final class Table {
  private final List<Column> columns = new ArrayList<>();
  private final List<List<@Nullable Object>> rows = new ArrayList<>();

  /** Takes names between spaces. One that ends in # is a number, in ? a boolean, and else text. */
  Table(String names) {
    for (String name : names.strip().split("\\s+", -1)) {
      Type type = name.endsWith("#") ? Type.INT64 : name.endsWith("?") ? Type.BOOL : Type.STRING;
      int end = type.equals(Type.STRING) ? name.length() : name.length() - 1;
      columns.add(new Column(name.substring(0, end), type));
    }
  }

  /** Adds a row. Columns past the last value are NULL. */
  Table add(@Nullable Object... values) {
    rows.add(Arrays.asList(Arrays.copyOf(values, columns.size())));
    return this;
  }

  /** Sorts by the named columns, NULL first. Rows that tie keep their order. */
  Table sortBy(String... names) {
    List<String> all = columns.stream().map(Column::name).toList();
    // The sort is stable, so the column that is sorted last counts first.
    for (int i = names.length - 1; i >= 0; i--) {
      int index = all.indexOf(names[i]);
      rows.sort((one, other) -> compare(one.get(index), other.get(index)));
    }
    return this;
  }

  private static int compare(@Nullable Object one, @Nullable Object other) {
    if (one == null || other == null) {
      return Boolean.compare(one != null, other != null);
    }
    return one instanceof Number first && other instanceof Number second
        ? Long.compare(first.longValue(), second.longValue())
        : one.toString().compareTo(other.toString());
  }

  ResultSet toResultSet(ResultContext context) throws SQLException {
    return JdbcResultSet.of(columns, rows, context, null);
  }
}
