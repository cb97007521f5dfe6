package dev.crowfoot.jdbc;

import static dev.crowfoot.testkit.Backend.SCRIPTED;
import static dev.crowfoot.testkit.SqlDialect.GOOGLE_SQL;
import static dev.crowfoot.testkit.SqlDialect.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.spanner.v1.ExecuteSqlRequest;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.SpannerTest;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.Locale;

class MetaDataTest extends JdbcFixture {
  private DatabaseMetaData createSchema() throws SQLException {
    createPets();
    db.ddl(
        either(
            "CREATE TABLE pet_paw (id INT64 NOT NULL, front BOOL, twice INT64 AS (id * 2) STORED)"
                + " PRIMARY KEY (id, front), INTERLEAVE IN PARENT pet ON DELETE CASCADE",
            "CREATE TABLE pet_paw (id bigint, front boolean, twice bigint GENERATED ALWAYS AS"
                + " (id * 2) STORED, PRIMARY KEY (id, front)) INTERLEAVE IN PARENT pet ON DELETE CASCADE"),
        either(
            "CREATE TABLE petxpaw (n INT64, owner INT64,"
                + " CONSTRAINT owned FOREIGN KEY (owner) REFERENCES pet (id)) PRIMARY KEY (n)",
            "CREATE TABLE petxpaw (n bigint PRIMARY KEY,"
                + " owner bigint, CONSTRAINT owned FOREIGN KEY (owner) REFERENCES pet (id))"),
        "CREATE INDEX by_birth ON pet (born DESC, name) "
            + either("STORING", "INCLUDE")
            + " (seen)",
        "CREATE VIEW names SQL SECURITY INVOKER AS SELECT pet.name FROM pet");
    return connection.getMetaData();
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void listsTablesAndColumns() throws SQLException {
    DatabaseMetaData meta = createSchema();
    String catalog = connection.getCatalog();
    String schema = connection.getSchema();
    assertThat(rows(meta.getCatalogs())).containsExactly(catalog);
    assertThat(rows(meta.getSchemas(), "TABLE_SCHEM")).contains(schema);
    assertThat(rows(meta.getTables(catalog, schema, "%", null), "TABLE_TYPE", "TABLE_NAME"))
        .containsExactly("TABLE,pet", "TABLE,pet_paw", "TABLE,petxpaw", "VIEW,names");
    assertThat(
            rows(meta.getTables(null, schema, null, new String[] {"A", "B", "VIEW"}), "TABLE_NAME"))
        .containsExactly("names");
    assertThat(rows(meta.getTables(null, null, "PET\\_%", null), "TABLE_NAME"))
        .containsExactly("pet_paw");
    assertThat(rows(meta.getTables("elsewhere", null, null, null))).isEmpty();

    assertThat(
            rows(
                meta.getColumns(null, schema, "pet", null),
                "COLUMN_NAME",
                "DATA_TYPE",
                "COLUMN_SIZE",
                "IS_NULLABLE"))
        .containsExactly(
            "id,-5,19,NO",
            "name,-9,40,YES",
            "weight,2,38,YES",
            "born,91,10,YES",
            "seen,93,30,YES",
            "doc,-9,2621440,YES",
            "tags,2003,19,YES");
    ResultSet name = first(meta.getColumns(null, null, "pet", "name"));
    assertThat(name.getString("TYPE_NAME")).isEqualTo(either("STRING(40)", "character varying"));
    assertThat(name.getString("COLUMN_DEF")).startsWith("'none'");
    assertThat(
            rows(
                meta.getColumns(null, schema, "pet_paw", "%"),
                "COLUMN_NAME",
                "IS_AUTOINCREMENT",
                "IS_GENERATEDCOLUMN"))
        .contains("id,NO,NO", "twice,NO,YES");
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void listsKeysAndIndexes() throws SQLException {
    DatabaseMetaData meta = createSchema();
    assertThat(rows(meta.getPrimaryKeys(null, null, "pet_paw"), "COLUMN_NAME", "KEY_SEQ"))
        .containsExactly("id,1", "front,2");
    assertThat(rows(meta.getBestRowIdentifier(null, null, "pet", 0, true), "COLUMN_NAME"))
        .containsExactly("id");
    assertThat(
            rows(
                meta.getIndexInfo(null, null, "pet", false, true),
                "INDEX_NAME",
                "NON_UNIQUE",
                "COLUMN_NAME",
                "ASC_OR_DESC"))
        .containsExactly("PRIMARY_KEY,false,id,A", "by_birth,true,born,D", "by_birth,true,name,A");
    assertThat(rows(meta.getIndexInfo(null, null, "pet", true, true))).hasSize(1);

    String[] link = {
      "PKTABLE_NAME", "PKCOLUMN_NAME", "FKTABLE_NAME", "FKCOLUMN_NAME", "FK_NAME", "DELETE_RULE"
    };
    String interleaved = "pet,id,pet_paw,id,null," + DatabaseMetaData.importedKeyCascade;
    String foreign = "pet,id,petxpaw,owner,owned," + DatabaseMetaData.importedKeyRestrict;
    assertThat(rows(meta.getExportedKeys(null, null, "pet"), link))
        .containsExactly(interleaved, foreign);
    assertThat(rows(meta.getImportedKeys(null, null, "pet_paw"), link))
        .containsExactly(interleaved);
    assertThat(rows(meta.getCrossReference(null, null, "pet", null, null, "petxpaw"), link))
        .containsExactly(foreign);
  }

  /** Scripted, as the emulator reports no identity column and lacks the newer types. */
  @SpannerTest(on = SCRIPTED)
  void readsIdentityColumnsAndNewerTypes() throws SQLException {
    Answer columns =
        Answer.rows(
            "TABLE_SCHEMA STRING, TABLE_NAME STRING, COLUMN_NAME STRING, ORDINAL_POSITION INT64,"
                + " SPANNER_TYPE STRING, IS_NULLABLE STRING, COLUMN_DEFAULT STRING,"
                + " IS_GENERATED STRING, IS_IDENTITY STRING");
    List<String> types =
        List.of("INT64", "UUID", "PROTO<a.B>", "ARRAY<FLOAT32>(vector_length=>3)", "TOKENLIST");
    for (int i = 0; i < types.size(); i++) {
      columns =
          columns.row(
              "", "t", "c" + i, i, types.get(i), "NO", null, "NEVER", i == 0 ? "YES" : "NO");
    }
    db.answer("information_schema.columns", columns);
    assertThat(
            rows(
                connection.getMetaData().getColumns(null, null, "t", null),
                "DATA_TYPE",
                "IS_AUTOINCREMENT"))
        .containsExactly("-5,YES", "1111,NO", "1111,NO", "2003,NO", "1111,NO");
  }

  @SpannerTest
  void bindsNamesAndReadsOutsideTheTransaction() throws SQLException {
    Connection stale = connect(";autocommit=false;read_only_staleness=EXACT_STALENESS 60s");
    createPets();
    stale.createStatement().executeUpdate("DELETE FROM pet WHERE id = 1");
    db.clearCalls();

    assertThat(rows(stale.getMetaData().getTables(null, null, "x' OR 'quoted' <> '", null)))
        .isEmpty();
    assertThat(rows(stale.getMetaData().getTables(null, null, "pet", null))).hasSize(1);
    assertThat(db.calls()).containsOnly("ExecuteStreamingSql(single-use)");
    assertThat(db.calls("*"))
        .noneMatch(call -> call.sql().toLowerCase(Locale.ROOT).contains("quoted"));
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void describesQueryOnceWithoutRunningIt() throws SQLException {
    createPets();
    PreparedStatement query =
        connection.prepareStatement("SELECT weight AS w, tags FROM pet WHERE seen < ?");
    ResultSetMetaData columns = query.getMetaData();
    assertThat(columns.getColumnLabel(1)).isEqualTo("w");
    assertThat(columns.getColumnClassName(1)).isEqualTo("java.math.BigDecimal");
    assertThat(columns.getColumnTypeName(2)).isEqualTo(either("ARRAY<INT64>", "_bigint"));
    assertThat(query.getParameterMetaData().getParameterType(1)).isEqualTo(Types.TIMESTAMP);
    assertThat(query.getMetaData().getColumnCount()).isEqualTo(2);
    assertThat(db.requests(ExecuteSqlRequest.class))
        .extracting(ExecuteSqlRequest::getQueryMode)
        .containsExactly(ExecuteSqlRequest.QueryMode.PLAN);
  }

  @SpannerTest(
      on = SCRIPTED,
      dialects = {GOOGLE_SQL, POSTGRESQL})
  void namesTheProductAndItsTypes() throws SQLException {
    DatabaseMetaData meta = connection.getMetaData();
    assertThat(meta.getDatabaseProductName())
        .isEqualTo("Google Cloud Spanner" + either("", " PostgreSQL"));
    assertThat(meta.getIdentifierQuoteString()).isEqualTo(either("`", "\""));
    assertThat(meta.getDriverName()).isEqualTo(CrowfootDriver.class.getName());
    assertThat(meta.getDriverVersion()).matches("\\d+\\.\\d+\\.\\d+.*");
    assertThat(rows(meta.getTypeInfo(), "TYPE_NAME", "DATA_TYPE"))
        .hasSize(11)
        .contains(either("JSON,100011", "jsonb,200011"));
  }
}
