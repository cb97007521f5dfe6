package dev.crowfoot.bench.differential;

import static dev.crowfoot.testkit.SqlDialect.POSTGRESQL;

import dev.crowfoot.testkit.TestDatabase;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.concurrent.Callable;

/** Every method of {@link DatabaseMetaData}, on a schema with one of each kind of object. */
final class Catalog {
  private Catalog() {}

  static void create(TestDatabase db) {
    if (db.dialect() == POSTGRESQL) {
      db.ddl(
          "CREATE TABLE pet (id bigint PRIMARY KEY, name varchar(40) DEFAULT 'none', note text, tame boolean NOT NULL DEFAULT true,"
              + " f real, d float8, weight numeric, photo bytea, born date, seen timestamptz, doc jsonb, tags varchar(9)[])",
          "CREATE TABLE paw (id bigint, front boolean, twice bigint GENERATED ALWAYS AS (id * 2) STORED,"
              + " PRIMARY KEY (id, front)) INTERLEAVE IN PARENT pet ON DELETE CASCADE",
          "CREATE TABLE toy (n bigint PRIMARY KEY, owner bigint, CONSTRAINT owned FOREIGN KEY (owner) REFERENCES pet (id) ON DELETE CASCADE)");
    } else {
      db.ddl(
          "CREATE TABLE pet (id INT64 NOT NULL, name STRING(40) DEFAULT ('none'), note STRING(MAX), tame BOOL NOT NULL DEFAULT (true),"
              + " f FLOAT32, d FLOAT64, weight NUMERIC, photo BYTES(MAX), born DATE, seen TIMESTAMP, doc JSON, tags ARRAY<STRING(9)>) PRIMARY KEY (id)",
          "CREATE TABLE paw (id INT64 NOT NULL, front BOOL, twice INT64 AS (id * 2) STORED)"
              + " PRIMARY KEY (id, front), INTERLEAVE IN PARENT pet ON DELETE CASCADE",
          "CREATE TABLE toy (n INT64, owner INT64, CONSTRAINT owned FOREIGN KEY (owner) REFERENCES pet (id) ON DELETE CASCADE) PRIMARY KEY (n)");
    }
    db.ddl(
        "CREATE UNIQUE INDEX by_birth ON pet (born DESC, name) "
            + db.dialect().pick("STORING", "INCLUDE")
            + " (seen)",
        "CREATE VIEW names SQL SECURITY INVOKER AS SELECT pet.name FROM pet");
  }

  static void run(Probe probe) throws SQLException {
    DatabaseMetaData meta = probe.connection.getMetaData();
    for (Method method : DatabaseMetaData.class.getDeclaredMethods()) {
      List<Class<?>> types = List.of(method.getParameterTypes());
      if (method.getReturnType() == ResultSet.class) {
        continue;
      }
      if (types.isEmpty() && method.getReturnType() != Connection.class) {
        probe.note("meta." + method.getName(), () -> method.invoke(meta));
      } else if (types.equals(List.of(int.class))) {
        for (int argument : new int[] {1, 2, 4, 8, 1003, 1004}) {
          probe.note(
              "meta." + method.getName() + " " + argument, () -> method.invoke(meta, argument));
        }
      }
    }
    String schema = probe.connection.getSchema();
    list(probe, "getCatalogs", meta::getCatalogs);
    list(probe, "getSchemas", meta::getSchemas, "TABLE_SCHEM");
    list(probe, "getTableTypes", meta::getTableTypes, "TABLE_TYPE");
    list(probe, "getTypeInfo", meta::getTypeInfo, "DATA_TYPE");
    list(probe, "getClientInfoProperties", meta::getClientInfoProperties, "NAME");
    list(probe, "getTables", () -> meta.getTables(null, schema, "%", null), "TABLE_NAME");
    list(
        probe,
        "getTables of views",
        () -> meta.getTables(null, null, "N_MES", new String[] {"VIEW"}),
        "TABLE_NAME");
    list(
        probe,
        "getColumns",
        () -> meta.getColumns(null, schema, null, null),
        "TABLE_NAME",
        "COLUMN_NAME");
    list(probe, "getPrimaryKeys", () -> meta.getPrimaryKeys(null, schema, "PAW"), "COLUMN_NAME");
    list(
        probe,
        "getIndexInfo",
        () -> meta.getIndexInfo(null, schema, "pet", false, false),
        "INDEX_NAME",
        "COLUMN_NAME");
    list(probe, "getImportedKeys", () -> meta.getImportedKeys(null, schema, "%"), "FKTABLE_NAME");
    list(probe, "getExportedKeys", () -> meta.getExportedKeys(null, schema, "pet"), "FKTABLE_NAME");
    list(
        probe,
        "getCrossReference",
        () -> meta.getCrossReference(null, schema, "pet", null, schema, "toy"),
        "FKTABLE_NAME");
    list(
        probe,
        "getBestRowIdentifier",
        () -> meta.getBestRowIdentifier(null, schema, "pet", 0, true),
        "COLUMN_NAME");
    list(probe, "getProcedures", () -> meta.getProcedures(null, null, null));
    list(probe, "getProcedureColumns", () -> meta.getProcedureColumns(null, null, null, null));
    list(probe, "getFunctions", () -> meta.getFunctions(null, null, null));
    list(probe, "getFunctionColumns", () -> meta.getFunctionColumns(null, null, null, null));
    list(probe, "getColumnPrivileges", () -> meta.getColumnPrivileges(null, null, null, null));
    list(probe, "getTablePrivileges", () -> meta.getTablePrivileges(null, null, null));
    list(probe, "getVersionColumns", () -> meta.getVersionColumns(null, null, null));
    list(probe, "getPseudoColumns", () -> meta.getPseudoColumns(null, null, null, null));
    list(probe, "getUDTs", () -> meta.getUDTs(null, null, null, null));
    list(probe, "getSuperTypes", () -> meta.getSuperTypes(null, null, null));
    list(probe, "getSuperTables", () -> meta.getSuperTables(null, null, null));
    list(probe, "getAttributes", () -> meta.getAttributes(null, null, null, null));
  }

  /** Notes a result's columns, the order of its rows, and each cell under its row's key. */
  private static void list(Probe probe, String name, Callable<ResultSet> call, String... key) {
    probe.note(
        name + ".rows",
        () -> {
          try (ResultSet result = call.call()) {
            List<String> labels = new ArrayList<>();
            for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
              labels.add(result.getMetaData().getColumnLabel(i));
            }
            probe.note(name + ".columns", labels::toString);
            List<String> rows = new ArrayList<>();
            while (result.next()) {
              StringJoiner row = new StringJoiner(".");
              for (String label : key) {
                row.add(result.getString(label));
              }
              rows.add(row.toString());
              for (String label : labels) {
                probe.note(
                    name + "." + label.toUpperCase(Locale.ROOT) + " of " + row,
                    () -> result.getObject(label));
              }
            }
            return rows.toString();
          }
        });
  }
}
