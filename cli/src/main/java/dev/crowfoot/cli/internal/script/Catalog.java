package dev.crowfoot.cli.internal.script;

import dev.crowfoot.Connection;
import dev.crowfoot.Database;
import dev.crowfoot.Rows;
import dev.crowfoot.Settings;
import dev.crowfoot.Staleness;
import dev.crowfoot.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The database's schema, from INFORMATION_SCHEMA. It is read on a connection of its own, so it
 * neither needs nor disturbs the user's transaction. Each query is valid in both dialects.
 */
public final class Catalog {
  private static final Duration DESCRIBE_TIMEOUT = Duration.ofSeconds(60);
  private static final Duration COMPLETION_TIMEOUT = Duration.ofSeconds(5);
  private static final String OF_USER =
      " UPPER(table_schema) NOT IN ('INFORMATION_SCHEMA', 'SPANNER_SYS', 'PG_CATALOG')";
  private static final String OF_TABLE = " table_schema = ? AND table_name = ?";

  /** A table or a view. {@code parent} is the table that it is interleaved in, or "". */
  record Relation(String schema, String name, boolean isView, String parent, String onDelete) {
    String fullName() {
      return qualified(schema, name);
    }
  }

  private final Database database;
  private @Nullable Map<String, List<String>> columnNames;

  Catalog(Database database) {
    this.database = database;
  }

  /** Returns the column names of each table and view, as of this session's last DDL. */
  public Map<String, List<String>> columnNames() {
    if (columnNames == null) {
      Map<String, List<String>> names = new LinkedHashMap<>();
      String sql =
          "SELECT table_schema, table_name, column_name FROM information_schema.columns WHERE"
              + OF_USER;
      for (List<String> row : query(Statement.of(sql), COMPLETION_TIMEOUT)) {
        names
            .computeIfAbsent(qualified(row.get(0), row.get(1)), table -> new ArrayList<>())
            .add(row.get(2));
      }
      columnNames = names;
    }
    return columnNames;
  }

  void forget() {
    columnNames = null;
  }

  List<Relation> relations() {
    return query(
            "SELECT table_schema, table_name, table_type, parent_table_name, on_delete_action"
                + " FROM information_schema.tables WHERE"
                + OF_USER
                + " ORDER BY table_schema, table_name")
        .stream()
        .map(r -> new Relation(r.get(0), r.get(1), r.get(2).equals("VIEW"), r.get(3), r.get(4)))
        .toList();
  }

  /** Returns rows of schema, table, name and whether it is unique. */
  List<List<String>> allIndexes() {
    return query(
        "SELECT table_schema, table_name, index_name, is_unique FROM information_schema.indexes"
            + " WHERE index_type <> 'PRIMARY_KEY' AND"
            + OF_USER
            + " ORDER BY table_schema, table_name, index_name");
  }

  /** Returns rows of name, type, whether it is nullable, default and generating expression. */
  List<List<String>> columns(Relation table) {
    return query(
        "SELECT column_name, spanner_type, is_nullable, column_default, generation_expression"
            + " FROM information_schema.columns WHERE"
            + OF_TABLE
            + " ORDER BY ordinal_position",
        table);
  }

  /** Returns rows of index, index type, whether it is unique, column and its order, if a key. */
  List<List<String>> indexColumns(Relation table) {
    return query(
        "SELECT i.index_name, i.index_type, i.is_unique, c.column_name, c.column_ordering"
            + " FROM information_schema.indexes i JOIN information_schema.index_columns c"
            + " ON c.table_schema = i.table_schema AND c.table_name = i.table_name"
            + " AND c.index_name = i.index_name WHERE i.table_schema = ? AND i.table_name = ?"
            + " ORDER BY CASE WHEN i.index_type = 'PRIMARY_KEY' THEN 0 ELSE 1 END, i.index_name,"
            + " c.ordinal_position, c.column_name",
        table);
  }

  /** Returns rows of constraint, column, and the schema, table and column that it refers to. */
  List<List<String>> foreignKeyColumns(Relation table) {
    return query(
        "SELECT f.constraint_name, f.column_name, u.table_schema, u.table_name, u.column_name"
            + " FROM information_schema.referential_constraints r"
            + " JOIN information_schema.key_column_usage f"
            + " ON f.constraint_schema = r.constraint_schema"
            + " AND f.constraint_name = r.constraint_name"
            + " JOIN information_schema.key_column_usage u"
            + " ON u.constraint_schema = r.unique_constraint_schema"
            + " AND u.constraint_name = r.unique_constraint_name"
            + " AND u.ordinal_position = f.position_in_unique_constraint"
            + " WHERE f.table_schema = ? AND f.table_name = ?"
            + " ORDER BY f.constraint_name, f.ordinal_position",
        table);
  }

  /** Returns rows of constraint and condition, without those that stand for NOT NULL. */
  List<List<String>> checks(Relation table) {
    return query(
        "SELECT c.constraint_name, c.check_clause FROM information_schema.check_constraints c"
            + " JOIN information_schema.table_constraints t"
            + " ON t.constraint_schema = c.constraint_schema"
            + " AND t.constraint_name = c.constraint_name"
            + " WHERE t.table_schema = ? AND t.table_name = ?"
            + " AND NOT STARTS_WITH(c.constraint_name, 'CK_IS_NOT_NULL_')"
            + " ORDER BY c.constraint_name",
        table);
  }

  /** Returns one row, which holds the view's query. */
  List<List<String>> viewDefinition(Relation view) {
    return query("SELECT view_definition FROM information_schema.views WHERE" + OF_TABLE, view);
  }

  static String qualified(String schema, String name) {
    return schema.isEmpty() || schema.equals("public") ? name : schema + "." + name;
  }

  private List<List<String>> query(String sql) {
    return query(Statement.of(sql), DESCRIBE_TIMEOUT);
  }

  private List<List<String>> query(String sql, Relation table) {
    return query(Statement.of(sql, table.schema(), table.name()), DESCRIBE_TIMEOUT);
  }

  /** Returns every cell as text, and NULL as "". */
  private List<List<String>> query(Statement statement, Duration timeout) {
    try (Connection connection = database.connect()) {
      // The URL may have set these otherwise, for the user's own statements.
      connection.set(Settings.AUTOCOMMIT, true);
      connection.set(Settings.AUTO_PARTITION_MODE, false);
      connection.set(Settings.READ_ONLY_STALENESS, Staleness.STRONG);
      connection.set(Settings.STATEMENT_TIMEOUT, timeout);
      List<List<String>> all = new ArrayList<>();
      try (Rows rows = connection.query(statement)) {
        while (rows.next()) {
          List<String> cells = new ArrayList<>();
          for (int i = 0; i < rows.columns().size(); i++) {
            cells.add(Objects.requireNonNullElse(rows.getString(i), ""));
          }
          all.add(cells);
        }
      }
      return all;
    }
  }
}
