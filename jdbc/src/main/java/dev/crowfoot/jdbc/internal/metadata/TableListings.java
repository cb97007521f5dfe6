package dev.crowfoot.jdbc.internal.metadata;

import dev.crowfoot.Dialect;
import dev.crowfoot.Row;
import dev.crowfoot.Type;
import dev.crowfoot.jdbc.internal.data.JdbcTypes;
import dev.crowfoot.jdbc.internal.data.TypeNames;
import java.nio.charset.StandardCharsets;
import java.sql.DatabaseMetaData;
import java.sql.Types;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lists schemas, tables and columns. */
final class TableListings {
  private TableListings() {}

  static Table schemas(Schema schema, @Nullable String pattern) {
    Table result = new Table("TABLE_SCHEM TABLE_CATALOG");
    SchemaQuery query =
        new SchemaQuery("SELECT schema_name FROM information_schema.schemata WHERE true")
            .like("schema_name", pattern);
    for (Row row : schema.read(query)) {
      result.add(row.getString(0), schema.catalog);
    }
    return result.sortBy("TABLE_SCHEM");
  }

  static Table tables(
      Schema schema,
      @Nullable String schemaPattern,
      @Nullable String tablePattern,
      String @Nullable [] types) {
    Table result =
        new Table(
            """
            TABLE_CAT TABLE_SCHEM TABLE_NAME TABLE_TYPE REMARKS TYPE_CAT TYPE_SCHEM TYPE_NAME
            SELF_REFERENCING_COL_NAME REF_GENERATION
            """);
    SchemaQuery query =
        new SchemaQuery(
                "SELECT table_schema, table_name, table_type FROM information_schema.tables"
                    + " WHERE true")
            .like("table_schema", schemaPattern)
            .like("table_name", tablePattern);
    for (Row row : schema.read(query)) {
      String type = "VIEW".equals(row.getString(2)) ? "VIEW" : "TABLE";
      if (types == null
          || types.length == 0
          || Arrays.stream(types).anyMatch(type::equalsIgnoreCase)) {
        result.add(schema.catalog, row.getString(0), row.getString(1), type);
      }
    }
    return result.sortBy("TABLE_TYPE", "TABLE_SCHEM", "TABLE_NAME");
  }

  static Table columns(
      Schema schema,
      @Nullable String schemaPattern,
      @Nullable String tablePattern,
      @Nullable String columnPattern) {
    Table result =
        new Table(
            """
            TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE# TYPE_NAME COLUMN_SIZE#
            BUFFER_LENGTH# DECIMAL_DIGITS# NUM_PREC_RADIX# NULLABLE# REMARKS COLUMN_DEF
            SQL_DATA_TYPE# SQL_DATETIME_SUB# CHAR_OCTET_LENGTH# ORDINAL_POSITION# IS_NULLABLE
            SCOPE_CATALOG SCOPE_SCHEMA SCOPE_TABLE SOURCE_DATA_TYPE# IS_AUTOINCREMENT
            IS_GENERATEDCOLUMN
            """);
    // All columns, because older servers and emulators lack is_identity.
    SchemaQuery query =
        new SchemaQuery("SELECT * FROM information_schema.columns WHERE true")
            .like("table_schema", schemaPattern)
            .like("table_name", tablePattern)
            .like("column_name", columnPattern);
    for (Row row : schema.read(query)) {
      addColumn(result, schema, row);
    }
    return result.sortBy("TABLE_SCHEM", "TABLE_NAME", "ORDINAL_POSITION");
  }

  private static void addColumn(Table result, Schema schema, Row row) {
    String declared = SchemaQuery.text(row, "spanner_type");
    Type type = TypeNames.parse(declared, schema.dialect);
    boolean proto = type.code() == Type.Code.PROTO || type.code() == Type.Code.ENUM;
    boolean text = JdbcTypes.number(type) == Types.NVARCHAR;
    boolean nullable = SchemaQuery.isYes(row, "is_nullable");
    boolean identity =
        row.columns().stream().anyMatch(column -> column.name().equalsIgnoreCase("is_identity"))
            && SchemaQuery.isYes(row, "is_identity");
    Integer size = size(declared, type);
    result.add(
        schema.catalog,
        row.getString("table_schema"),
        row.getString("table_name"),
        row.getString("column_name"),
        proto ? Types.OTHER : JdbcTypes.number(type),
        schema.dialect == Dialect.POSTGRESQL ? postgresName(row, declared) : declared,
        size,
        0,
        JdbcTypes.scale(type) == 0 ? null : JdbcTypes.scale(type),
        JdbcTypes.isNumber(type) ? 10 : null,
        nullable ? DatabaseMetaData.columnNullable : DatabaseMetaData.columnNoNulls,
        null,
        columnDefault(row),
        0,
        0,
        text ? size : null,
        row.get("ordinal_position"),
        nullable ? "YES" : "NO",
        null,
        null,
        null,
        null,
        identity ? "YES" : "NO",
        "ALWAYS".equals(row.getString("is_generated")) ? "YES" : "NO");
  }

  private static String postgresName(Row row, String declared) {
    int brackets = declared.indexOf("[]");
    return brackets > 0
        ? "_" + declared.substring(0, brackets)
        : Objects.requireNonNullElse(row.getString("data_type"), declared);
  }

  /** Some servers give the expression as BYTES. */
  private static @Nullable String columnDefault(Row row) {
    return row.get("column_default") instanceof byte[] bytes
        ? new String(bytes, StandardCharsets.UTF_8)
        : row.getString("column_default");
  }

  /** Returns the size of the type, or of an array's elements, if it has one. */
  static @Nullable Integer size(String declared, Type type) {
    Type scalar = type.code() == Type.Code.ARRAY ? type.elementType() : type;
    int size =
        JdbcTypes.isCaseSensitive(scalar)
            ? TypeNames.length(declared, scalar)
            : JdbcTypes.precision(scalar, 0);
    return size == 0 ? null : size;
  }
}
