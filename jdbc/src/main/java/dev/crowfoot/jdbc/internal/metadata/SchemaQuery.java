package dev.crowfoot.jdbc.internal.metadata;

import dev.crowfoot.Database;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Row;
import dev.crowfoot.Rows;
import dev.crowfoot.Settings;
import dev.crowfoot.internal.connection.Databases;
import dev.crowfoot.internal.settings.SettingInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A query of INFORMATION_SCHEMA. The caller's names are bound as parameters and ignore case. */
final class SchemaQuery {
  private final StringBuilder sql;
  private final List<String> values = new ArrayList<>();

  /** Takes SQL that both dialects read, and that ends in a WHERE clause. */
  SchemaQuery(String sql) {
    this.sql = new StringBuilder(sql);
  }

  /** Keeps the rows whose column matches a LIKE pattern. Null matches all. */
  SchemaQuery like(String column, @Nullable String pattern) {
    return pattern == null || pattern.equals("%") ? this : where(column, "LIKE", pattern);
  }

  /**
   * Keeps the rows whose column is a name. Google's driver takes a pattern here too, so one is
   * recognised by a character that no name has; but an underscore alone is only itself.
   */
  SchemaQuery named(String column, @Nullable String name) {
    return name == null || name.contains("%") || name.contains("\\")
        ? like(column, name)
        : where(column, "=", name);
  }

  private SchemaQuery where(String column, String operator, String value) {
    sql.append(" AND UPPER(").append(column).append(") ").append(operator).append(" ?");
    values.add(value.toUpperCase(Locale.ROOT));
    return this;
  }

  /** Runs as a strong read on a connection of its own, outside the caller's transaction. */
  List<Row> run(Database database) {
    DatabaseOptions options = database.options();
    dev.crowfoot.Statement query =
        dev.crowfoot.Statement.ofList(sql.toString(), values)
            .with(Settings.STATEMENT_TIMEOUT.to(options.get(Settings.STATEMENT_TIMEOUT)));
    try (dev.crowfoot.Connection connection = Databases.acquire(SettingInfo.startupOnly(options));
        Rows rows = connection.query(query)) {
      List<Row> all = new ArrayList<>();
      while (rows.next()) {
        all.add(rows.row());
      }
      return all;
    }
  }

  /** Reads a flag, which is a BOOL in some views and dialects and YES or NO in others. */
  static boolean isYes(Row row, String column) {
    return "YES".equals(row.getString(column)) || "true".equals(row.getString(column));
  }

  /** Reads text, with NULL as the empty string. */
  static String text(Row row, String column) {
    return Objects.requireNonNullElse(row.getString(column), "");
  }
}
