package dev.crowfoot.jdbc.internal.metadata;

import dev.crowfoot.Dialect;
import dev.crowfoot.Type;
import dev.crowfoot.jdbc.internal.data.JdbcTypes;
import dev.crowfoot.jdbc.internal.data.ResultContext;
import dev.crowfoot.jdbc.internal.data.TypeNames;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;

/** The metadata results that need no query. */
public abstract class FixedResults extends Limits {
  /** The client info that a connection keeps. */
  public static final List<String> CLIENT_INFO_NAMES =
      List.of("APPLICATIONNAME", "CLIENTHOSTNAME", "CLIENTUSER");

  /** The longest value of client info. */
  public static final int CLIENT_INFO_LENGTH = 63;

  private static final List<String> TYPES =
      List.of(
          "STRING",
          "INT64",
          "BYTES",
          "FLOAT32",
          "FLOAT64",
          "BOOL",
          "DATE",
          "TIMESTAMP",
          "NUMERIC",
          "UUID",
          "JSON");

  final Dialect dialect;
  final ResultContext context;

  FixedResults(Dialect dialect, ResultContext context) {
    this.dialect = dialect;
    this.context = context;
  }

  private ResultSet none(String columns) throws SQLException {
    return new Table(columns).toResultSet(context);
  }

  @Override
  public ResultSet getTableTypes() throws SQLException {
    return new Table("TABLE_TYPE").add("TABLE").add("VIEW").toResultSet(context);
  }

  @Override
  public ResultSet getClientInfoProperties() throws SQLException {
    Table result = new Table("NAME MAX_LEN# DEFAULT_VALUE DESCRIPTION");
    for (String name : CLIENT_INFO_NAMES) {
      result.add(name, CLIENT_INFO_LENGTH, "", "Kept by the connection and not sent to Spanner");
    }
    return result.toResultSet(context);
  }

  @Override
  public ResultSet getTypeInfo() throws SQLException {
    Table result =
        new Table(
            """
            TYPE_NAME DATA_TYPE# PRECISION# LITERAL_PREFIX LITERAL_SUFFIX CREATE_PARAMS NULLABLE#
            CASE_SENSITIVE? SEARCHABLE# UNSIGNED_ATTRIBUTE? FIXED_PREC_SCALE? AUTO_INCREMENT?
            LOCAL_TYPE_NAME MINIMUM_SCALE# MAXIMUM_SCALE# SQL_DATA_TYPE# SQL_DATETIME_SUB#
            NUM_PREC_RADIX#
            """);
    boolean postgres = dialect == Dialect.POSTGRESQL;
    for (String name : TYPES) {
      Type type = TypeNames.parse(name, dialect);
      boolean number = JdbcTypes.isNumber(type);
      boolean quoted = !number && !type.equals(Type.BOOL);
      boolean string = type.equals(Type.STRING);
      boolean bytes = type.equals(Type.BYTES);
      String prefix = postgres || string || type.equals(Type.UUID) ? "" : bytes ? "B" : name + " ";
      result.add(
          type.name(dialect),
          type.equals(Type.UUID) ? Types.OTHER : JdbcTypes.vendorNumber(type),
          TableListings.size(name, type),
          quoted ? prefix + "'" : null,
          quoted ? "'" : null,
          string || (bytes && !postgres) ? "(length)" : null,
          typeNullable,
          JdbcTypes.isCaseSensitive(type),
          name.equals("JSON") ? typePredNone : string || bytes ? typeSearchable : typePredBasic,
          !number,
          false,
          type.equals(Type.INT64),
          type.name(dialect),
          0,
          JdbcTypes.scale(type),
          null,
          null,
          number ? 10 : null);
    }
    return result.sortBy("DATA_TYPE").toResultSet(context);
  }

  @Override
  public ResultSet getProcedures(String catalog, String schema, String name) throws SQLException {
    return none(
        """
        PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME reserved1 reserved2 reserved3 REMARKS
        PROCEDURE_TYPE# SPECIFIC_NAME
        """);
  }

  @Override
  public ResultSet getProcedureColumns(String catalog, String schema, String name, String column)
      throws SQLException {
    return none(
        """
        PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME COLUMN_NAME COLUMN_TYPE# DATA_TYPE# TYPE_NAME
        PRECISION# LENGTH# SCALE# RADIX# NULLABLE# REMARKS COLUMN_DEF SQL_DATA_TYPE#
        SQL_DATETIME_SUB# CHAR_OCTET_LENGTH# ORDINAL_POSITION# IS_NULLABLE SPECIFIC_NAME
        """);
  }

  @Override
  public ResultSet getFunctions(String catalog, String schema, String name) throws SQLException {
    return none("FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME REMARKS FUNCTION_TYPE# SPECIFIC_NAME");
  }

  @Override
  public ResultSet getFunctionColumns(String catalog, String schema, String name, String column)
      throws SQLException {
    return none(
        """
        FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME COLUMN_NAME COLUMN_TYPE# DATA_TYPE# TYPE_NAME
        PRECISION# LENGTH# SCALE# RADIX# NULLABLE# REMARKS CHAR_OCTET_LENGTH# ORDINAL_POSITION#
        IS_NULLABLE SPECIFIC_NAME
        """);
  }

  @Override
  public ResultSet getColumnPrivileges(String catalog, String schema, String table, String column)
      throws SQLException {
    return none(
        """
        TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE
        """);
  }

  @Override
  public ResultSet getTablePrivileges(String catalog, String schema, String table)
      throws SQLException {
    return none("TABLE_CAT TABLE_SCHEM TABLE_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE");
  }

  @Override
  public ResultSet getVersionColumns(String catalog, String schema, String table)
      throws SQLException {
    return none(
        """
        SCOPE# COLUMN_NAME DATA_TYPE# TYPE_NAME COLUMN_SIZE# BUFFER_LENGTH# DECIMAL_DIGITS#
        PSEUDO_COLUMN#
        """);
  }

  @Override
  public ResultSet getPseudoColumns(String catalog, String schema, String table, String column)
      throws SQLException {
    return none(
        """
        TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE# COLUMN_SIZE# DECIMAL_DIGITS#
        NUM_PREC_RADIX# COLUMN_USAGE REMARKS CHAR_OCTET_LENGTH# IS_NULLABLE
        """);
  }

  @Override
  public ResultSet getUDTs(String catalog, String schema, String name, int[] types)
      throws SQLException {
    return none("TYPE_CAT TYPE_SCHEM TYPE_NAME CLASS_NAME DATA_TYPE# REMARKS BASE_TYPE#");
  }

  @Override
  public ResultSet getSuperTypes(String catalog, String schema, String name) throws SQLException {
    return none("TYPE_CAT TYPE_SCHEM TYPE_NAME SUPERTYPE_CAT SUPERTYPE_SCHEM SUPERTYPE_NAME");
  }

  @Override
  public ResultSet getSuperTables(String catalog, String schema, String table) throws SQLException {
    return none("TABLE_CAT TABLE_SCHEM TABLE_NAME SUPERTABLE_NAME");
  }

  @Override
  public ResultSet getAttributes(String catalog, String schema, String type, String name)
      throws SQLException {
    return none(
        """
        TYPE_CAT TYPE_SCHEM TYPE_NAME ATTR_NAME DATA_TYPE# ATTR_TYPE_NAME ATTR_SIZE#
        DECIMAL_DIGITS# NUM_PREC_RADIX# NULLABLE# REMARKS ATTR_DEF SQL_DATA_TYPE#
        SQL_DATETIME_SUB# CHAR_OCTET_LENGTH# ORDINAL_POSITION# IS_NULLABLE SCOPE_CATALOG
        SCOPE_SCHEMA SCOPE_TABLE SOURCE_DATA_TYPE#
        """);
  }
}
