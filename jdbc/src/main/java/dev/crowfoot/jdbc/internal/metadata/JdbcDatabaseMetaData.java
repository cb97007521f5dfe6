package dev.crowfoot.jdbc.internal.metadata;

import dev.crowfoot.Database;
import dev.crowfoot.Dialect;
import dev.crowfoot.Settings;
import dev.crowfoot.jdbc.internal.base.DriverVersion;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import dev.crowfoot.jdbc.internal.data.ResultContext;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Describes one database, reading its schema from INFORMATION_SCHEMA. */
public final class JdbcDatabaseMetaData extends FixedResults {
  private final Connection connection;
  private final Database database;
  private final String url;
  private final boolean postgres;

  /** Takes a URL that holds no secret. */
  public JdbcDatabaseMetaData(
      Connection connection, Database database, String url, ResultContext context) {
    super(database.dialect(), context);
    this.connection = connection;
    this.database = database;
    this.url = url;
    this.postgres = dialect == Dialect.POSTGRESQL;
  }

  private ResultSet list(Function<Schema, Table> listing, @Nullable String... catalogs)
      throws SQLException {
    try {
      return listing
          .apply(new Schema(database, connection.getCatalog(), catalogs))
          .toResultSet(context);
    } catch (RuntimeException e) {
      throw SqlErrors.translate(e);
    }
  }

  @Override
  public ResultSet getCatalogs() throws SQLException {
    return list(in -> new Table("TABLE_CAT").add(in.catalog));
  }

  @Override
  public ResultSet getSchemas() throws SQLException {
    return list(in -> TableListings.schemas(in, null));
  }

  @Override
  public ResultSet getSchemas(@Nullable String catalog, @Nullable String schema)
      throws SQLException {
    return list(in -> TableListings.schemas(in, schema), catalog);
  }

  @Override
  public ResultSet getTables(
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String table,
      String @Nullable [] types)
      throws SQLException {
    return list(in -> TableListings.tables(in, schema, table, types), catalog);
  }

  @Override
  public ResultSet getColumns(
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String table,
      @Nullable String column)
      throws SQLException {
    return list(in -> TableListings.columns(in, schema, table, column), catalog);
  }

  @Override
  public ResultSet getPrimaryKeys(
      @Nullable String catalog, @Nullable String schema, @Nullable String table)
      throws SQLException {
    return list(in -> KeyListings.primaryKeys(in, schema, table), catalog);
  }

  @Override
  public ResultSet getBestRowIdentifier(
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String table,
      int scope,
      boolean nullable)
      throws SQLException {
    return list(in -> KeyListings.bestRowIdentifier(in, schema, table), catalog);
  }

  @Override
  public ResultSet getIndexInfo(
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String table,
      boolean unique,
      boolean approximate)
      throws SQLException {
    return list(in -> KeyListings.indexes(in, schema, table, unique), catalog);
  }

  @Override
  public ResultSet getImportedKeys(
      @Nullable String catalog, @Nullable String schema, @Nullable String table)
      throws SQLException {
    return list(
        in ->
            KeyListings.references(in, null, null, schema, table)
                .sortBy("PKTABLE_SCHEM", "PKTABLE_NAME", "FK_NAME", "KEY_SEQ"),
        catalog);
  }

  @Override
  public ResultSet getExportedKeys(
      @Nullable String catalog, @Nullable String schema, @Nullable String table)
      throws SQLException {
    return list(
        in ->
            KeyListings.references(in, schema, table, null, null)
                .sortBy("FKTABLE_SCHEM", "FKTABLE_NAME", "FK_NAME", "KEY_SEQ"),
        catalog);
  }

  @Override
  public ResultSet getCrossReference(
      @Nullable String parentCatalog,
      @Nullable String parentSchema,
      @Nullable String parentTable,
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String table)
      throws SQLException {
    return list(
        in ->
            KeyListings.references(in, parentSchema, parentTable, schema, table)
                .sortBy("FKTABLE_SCHEM", "FKTABLE_NAME", "FK_NAME", "KEY_SEQ"),
        parentCatalog,
        catalog);
  }

  @Override
  public Connection getConnection() {
    return connection;
  }

  @Override
  public String getURL() {
    return url;
  }

  @Override
  public String getUserName() {
    return database.options().get(Settings.DATABASE_ROLE);
  }

  @Override
  public String getDatabaseProductName() {
    return postgres ? "Google Cloud Spanner PostgreSQL" : "Google Cloud Spanner";
  }

  @Override
  public String getDatabaseProductVersion() {
    return "1.0";
  }

  @Override
  public int getDatabaseMajorVersion() {
    return 1;
  }

  @Override
  public int getDatabaseMinorVersion() {
    return 0;
  }

  @Override
  public String getDriverName() {
    return "dev.crowfoot.jdbc.CrowfootDriver";
  }

  @Override
  public String getDriverVersion() {
    return DriverVersion.text();
  }

  @Override
  public int getDriverMajorVersion() {
    return DriverVersion.major();
  }

  @Override
  public int getDriverMinorVersion() {
    return DriverVersion.minor();
  }

  @Override
  public int getJDBCMajorVersion() {
    return 4;
  }

  @Override
  public int getJDBCMinorVersion() {
    return 3;
  }

  @Override
  public String getIdentifierQuoteString() {
    return postgres ? "\"" : "`";
  }

  @Override
  public boolean storesLowerCaseIdentifiers() {
    return postgres;
  }

  @Override
  public boolean storesMixedCaseIdentifiers() {
    return !postgres;
  }

  @Override
  public boolean supportsMixedCaseQuotedIdentifiers() {
    return postgres;
  }

  @Override
  public boolean nullsAreSortedHigh() {
    return postgres;
  }

  @Override
  public boolean nullsAreSortedLow() {
    return !postgres;
  }

  @Override
  public String getSQLKeywords() {
    return postgres
        ? "ANALYSE,ANALYZE,CONCURRENTLY,FREEZE,ILIKE,ISNULL,LIMIT,NOTNULL,OFFSET,PLACING,"
            + "RETURNING,VARIADIC,VERBOSE"
        : "ASSERT_ROWS_MODIFIED,DEFINE,ENUM,GRAPH_TABLE,GROUPS,HASH,IGNORE,LIMIT,LOOKUP,PROTO,"
            + "QUALIFY,RESPECT,STRUCT";
  }

  @Override
  public String getNumericFunctions() {
    return "ABS,ACOS,ASIN,ATAN,ATAN2,CEIL,COS,EXP,FLOOR,LN,LOG,MOD,POWER,ROUND,SIGN,SIN,SQRT,TAN,TRUNC";
  }

  @Override
  public String getStringFunctions() {
    return "CONCAT,LCASE,LENGTH,LOWER,LPAD,LTRIM,REPEAT,REPLACE,REVERSE,RPAD,RTRIM,STARTS_WITH,STRPOS,"
        + "SUBSTR,SUBSTRING,TRIM,UCASE,UPPER";
  }

  @Override
  public String getSystemFunctions() {
    return "COALESCE,IFNULL,NULLIF";
  }

  @Override
  public String getTimeDateFunctions() {
    return "CURDATE,CURRENT_DATE,CURRENT_TIMESTAMP,EXTRACT,NOW";
  }
}
