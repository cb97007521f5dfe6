package dev.crowfoot.jdbc.internal.metadata;

import dev.crowfoot.Row;
import dev.crowfoot.Type;
import dev.crowfoot.jdbc.internal.data.JdbcTypes;
import dev.crowfoot.jdbc.internal.data.TypeNames;
import java.sql.DatabaseMetaData;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lists primary keys, indexes and foreign keys. */
final class KeyListings {
  private static final String INDEX_COLUMNS =
      """
      SELECT i.table_schema, i.table_name, i.index_name, i.index_type, i.is_unique,
        c.column_name, c.ordinal_position, c.column_ordering, c.spanner_type
      FROM information_schema.indexes i
      JOIN information_schema.index_columns c ON c.table_schema = i.table_schema
        AND c.table_name = i.table_name AND c.index_name = i.index_name
      WHERE c.ordinal_position IS NOT NULL
      """;

  private static final String FOREIGN_KEYS =
      """
      SELECT p.table_schema AS parent_schema, p.table_name AS parent_table,
        p.column_name AS parent_column, c.table_schema, c.table_name, c.column_name,
        c.ordinal_position, r.delete_rule, r.constraint_name, r.unique_constraint_name
      FROM information_schema.referential_constraints r
      JOIN information_schema.key_column_usage c ON c.constraint_schema = r.constraint_schema
        AND c.constraint_name = r.constraint_name
      JOIN information_schema.key_column_usage p
        ON p.constraint_schema = r.unique_constraint_schema
        AND p.constraint_name = r.unique_constraint_name
        AND p.ordinal_position = c.position_in_unique_constraint
      WHERE true
      """;

  /** A child's key starts with the key columns of its parent, under the same names. */
  private static final String INTERLEAVED_KEYS =
      """
      SELECT p.table_schema AS parent_schema, p.table_name AS parent_table,
        p.column_name AS parent_column, c.table_schema, c.table_name, p.column_name,
        p.ordinal_position, c.on_delete_action AS delete_rule
      FROM information_schema.tables c
      JOIN information_schema.index_columns p ON p.table_schema = c.table_schema
        AND p.table_name = c.parent_table_name
      WHERE p.index_name = 'PRIMARY_KEY'
      """;

  private static final String PRIMARY_KEY = "PRIMARY_KEY";

  private KeyListings() {}

  private static List<Row> indexColumns(
      Schema schema, String condition, @Nullable String schemaName, @Nullable String table) {
    return schema.read(
        new SchemaQuery(INDEX_COLUMNS + condition)
            .named("i.table_schema", schemaName)
            .named("i.table_name", table));
  }

  private static List<Row> keyColumns(
      Schema schema, @Nullable String schemaName, @Nullable String table) {
    List<Row> rows =
        new ArrayList<>(
            indexColumns(schema, "AND i.index_type = '" + PRIMARY_KEY + "'", schemaName, table));
    rows.sort(Comparator.comparingLong(row -> row.getLong("ordinal_position")));
    return rows;
  }

  /**
   * In key order, as Google's driver has it and tools rely on; JDBC asks for the order of names.
   */
  static Table primaryKeys(Schema schema, @Nullable String schemaName, @Nullable String table) {
    Table result = new Table("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME KEY_SEQ# PK_NAME");
    for (Row row : keyColumns(schema, schemaName, table)) {
      result.add(
          schema.catalog,
          row.getString("table_schema"),
          row.getString("table_name"),
          row.getString("column_name"),
          row.get("ordinal_position"),
          row.getString("index_name"));
    }
    return result.sortBy("TABLE_SCHEM", "TABLE_NAME");
  }

  static Table bestRowIdentifier(
      Schema schema, @Nullable String schemaName, @Nullable String table) {
    Table result =
        new Table(
            """
            SCOPE# COLUMN_NAME DATA_TYPE# TYPE_NAME COLUMN_SIZE# BUFFER_LENGTH# DECIMAL_DIGITS#
            PSEUDO_COLUMN#
            """);
    for (Row row : keyColumns(schema, schemaName, table)) {
      String declared = SchemaQuery.text(row, "spanner_type");
      Type type = TypeNames.parse(declared, schema.dialect);
      result.add(
          DatabaseMetaData.bestRowSession,
          row.getString("column_name"),
          JdbcTypes.number(type),
          declared,
          TableListings.size(declared, type),
          0,
          JdbcTypes.scale(type),
          DatabaseMetaData.bestRowNotPseudo);
    }
    return result;
  }

  static Table indexes(
      Schema schema, @Nullable String schemaName, @Nullable String table, boolean onlyUnique) {
    Table result =
        new Table(
            """
            TABLE_CAT TABLE_SCHEM TABLE_NAME NON_UNIQUE? INDEX_QUALIFIER INDEX_NAME TYPE#
            ORDINAL_POSITION# COLUMN_NAME ASC_OR_DESC CARDINALITY# PAGES# FILTER_CONDITION
            """);
    for (Row row : indexColumns(schema, "", schemaName, table)) {
      boolean unique = SchemaQuery.isYes(row, "is_unique");
      if (unique || !onlyUnique) {
        result.add(
            schema.catalog,
            row.getString("table_schema"),
            row.getString("table_name"),
            !unique,
            schema.catalog,
            row.getString("index_name"),
            PRIMARY_KEY.equals(row.getString("index_type"))
                ? DatabaseMetaData.tableIndexClustered
                : DatabaseMetaData.tableIndexOther,
            row.get("ordinal_position"),
            row.getString("column_name"),
            SchemaQuery.text(row, "column_ordering").startsWith("D") ? "D" : "A",
            -1,
            -1);
      }
    }
    return result.sortBy(
        "TABLE_SCHEM", "TABLE_NAME", "NON_UNIQUE", "TYPE", "INDEX_NAME", "ORDINAL_POSITION");
  }

  /** Lists the keys between two sets of tables. An interleaved table has one to its parent. */
  static Table references(
      Schema schema,
      @Nullable String parentSchema,
      @Nullable String parentTable,
      @Nullable String childSchema,
      @Nullable String childTable) {
    Table result =
        new Table(
            """
            PKTABLE_CAT PKTABLE_SCHEM PKTABLE_NAME PKCOLUMN_NAME FKTABLE_CAT FKTABLE_SCHEM
            FKTABLE_NAME FKCOLUMN_NAME KEY_SEQ# UPDATE_RULE# DELETE_RULE# FK_NAME PK_NAME
            DEFERRABILITY#
            """);
    for (boolean interleaved : new boolean[] {true, false}) {
      SchemaQuery query =
          new SchemaQuery(interleaved ? INTERLEAVED_KEYS : FOREIGN_KEYS)
              .named("p.table_schema", parentSchema)
              .named("p.table_name", parentTable)
              .named("c.table_schema", childSchema)
              .named("c.table_name", childTable);
      for (Row row : schema.read(query)) {
        result.add(
            schema.catalog,
            row.getString("parent_schema"),
            row.getString("parent_table"),
            row.getString("parent_column"),
            schema.catalog,
            row.getString("table_schema"),
            row.getString("table_name"),
            row.getString("column_name"),
            row.get("ordinal_position"),
            DatabaseMetaData.importedKeyRestrict,
            "CASCADE".equals(row.getString("delete_rule"))
                ? DatabaseMetaData.importedKeyCascade
                : DatabaseMetaData.importedKeyRestrict,
            interleaved ? null : row.getString("constraint_name"),
            interleaved ? PRIMARY_KEY : row.getString("unique_constraint_name"),
            DatabaseMetaData.importedKeyNotDeferrable);
      }
    }
    return result;
  }
}
