package dev.crowfoot.cli;

import static dev.crowfoot.cli.Run.crowfoot;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.spanner.admin.database.v1.UpdateDatabaseDdlRequest;
import dev.crowfoot.testkit.Backend;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.SpannerTest;
import dev.crowfoot.testkit.SqlDialect;
import dev.crowfoot.testkit.StatusCode;
import dev.crowfoot.testkit.TestDatabase;
import java.util.List;

class DdlTest {
  @SpannerTest
  void consecutiveStatementsGoAsOneBatch(TestDatabase db) {
    String script =
        create("a") + "-- why\n" + create("b") + "INSERT INTO a (id) VALUES (1);" + create("c");

    assertThat(crowfoot(db.url(), "-e", script).output())
        .isEqualTo("CREATE TABLE\nCREATE TABLE\nINSERT 1\nCREATE TABLE\n");
    assertThat(batchSizes(db)).containsExactly(2, 1);
  }

  @SpannerTest
  void aFailureHalfwaySaysWhichTookEffect(TestDatabase db) {
    db.on("UpdateDatabaseDdl").inject(Fault.ddlFailsAt(1));

    Run run = crowfoot(db.url(), "-e", create("a") + create("b") + create("c"));

    assertThat(run.error())
        .startsWith("-e:2: ERROR")
        .endsWith(
            """
            Of this batch of 3 DDL statements, 1 took effect:
              line 1: CREATE TABLE a (id INT64) PRIMARY KEY (id)
            """);
    assertThat(run.out()).isEqualTo("CREATE TABLE\n");
    assertThat(batchSizes(db)).containsExactly(3);
  }

  @SpannerTest(on = Backend.BARE)
  void findsTheStatementForWhichABatchIsRefusedWhole(TestDatabase db) {
    Run duplicate = crowfoot(db.url(), "-e", create("a") + create("b") + create("a") + create("c"));
    Run malformed = crowfoot(db.url(), "-e", create("d") + "CREATE TABEL e;\n" + create("f"));

    assertThat(duplicate.error()).startsWith("-e:3: ERROR").contains("4 DDL statements, 2 took");
    assertThat(malformed.error()).startsWith("-e:2: ERROR").contains("3 DDL statements, 1 took");
    assertThat(tables(db)).containsExactly("a", "b", "d");
  }

  @SpannerTest
  void anErrorThatIsNoStatementsFaultIsNotTriedAgain(TestDatabase db) {
    db.on("UpdateDatabaseDdl").fail(StatusCode.PERMISSION_DENIED);

    assertThat(crowfoot(db.url(), "-e", create("a") + create("b")).error())
        .contains("PERMISSION_DENIED", "none took effect");
    assertThat(batchSizes(db)).containsExactly(2);
  }

  @SpannerTest(on = Backend.BARE)
  void ddlBeforeAMalformedStatementStillRuns(TestDatabase db) {
    assertThat(crowfoot(db.url(), "-e", create("a") + "SET nonsense = 1").error())
        .startsWith("-e:2: ERROR");
    assertThat(tables(db)).containsExactly("a");
  }

  @SpannerTest(on = Backend.BARE)
  void anAbortedExplicitBatchRunsNothing(TestDatabase db) {
    crowfoot(db.url(), "-e", "START BATCH DDL;" + create("a") + "ABORT BATCH;" + create("b"))
        .output();
    assertThat(tables(db)).containsExactly("b");
  }

  @SpannerTest(on = Backend.BARE)
  void describesGoogleSqlTablesInsideATransaction(TestDatabase db) {
    db.ddl(
        "CREATE TABLE Owner (Id INT64 NOT NULL) PRIMARY KEY (Id)",
        """
        CREATE TABLE Pet (Id INT64 NOT NULL, N INT64, Name STRING(40) DEFAULT ('none'), Vet INT64,
          Twice INT64 AS (N * 2) STORED, CONSTRAINT positive CHECK (N > 0),
          CONSTRAINT vet FOREIGN KEY (Id) REFERENCES Owner (Id)
        ) PRIMARY KEY (Id, N DESC), INTERLEAVE IN PARENT Owner ON DELETE CASCADE""",
        "CREATE UNIQUE INDEX ByName ON Pet (Name DESC) STORING (Vet)",
        "CREATE VIEW Ids SQL SECURITY INVOKER AS SELECT Owner.Id FROM Owner");

    String out =
        crowfoot(db.url(), "-e", "BEGIN; SELECT 1;\n\\d\n\\d pet;\n\\d Ids\n\\di").output();

    assertThat(out.replaceAll(" +", " "))
        .contains(
            " Ids | view |\n Owner | table |\n Pet | table | Owner\n",
            " Id | INT64 | not null |\n",
            " Name | STRING(40) | | 'none'\n",
            "generated as N * 2",
            "Indexes:\n PRIMARY KEY (Id, N DESC)\n ByName UNIQUE (Name DESC) STORING (Vet)\n",
            "Foreign keys:\n vet (Id) REFERENCES Owner (Id)\n",
            "Checks:\n positive CHECK (N > 0)\nInterleaved in Owner ON DELETE CASCADE\n",
            "Definition:\n SELECT Owner.Id FROM Owner\n",
            " ByName | Pet | yes\n");
    assertThat(crowfoot(db.url(), "-e", "\\d it's").error())
        .contains("no table or view named it's");
  }

  @SpannerTest(on = Backend.BARE, dialects = SqlDialect.POSTGRESQL)
  void describesPostgresTables(TestDatabase db) {
    db.ddl(
        "create table pet (id bigint primary key, name varchar(40) not null)",
        "create unique index by_name on pet (name)");

    assertThat(crowfoot(db.url(), "-e", "\\dt\n\\d public.pet").output().replaceAll(" +", " "))
        .contains(
            " pet | table |\n(1 row)",
            " name | character varying(40) | not null |\n",
            "Indexes:\n PRIMARY KEY (id)\n by_name UNIQUE (name)\n")
        .doesNotContain("Checks");
  }

  private static String create(String table) {
    return "CREATE TABLE " + table + " (id INT64) PRIMARY KEY (id);\n";
  }

  private static List<Integer> batchSizes(TestDatabase db) {
    return db.requests(UpdateDatabaseDdlRequest.class).stream()
        .map(UpdateDatabaseDdlRequest::getStatementsCount)
        .toList();
  }

  private static List<String> tables(TestDatabase db) {
    return db
        .query(
            "SELECT table_name FROM information_schema.tables WHERE table_schema = '' ORDER BY 1")
        .stream()
        .map(row -> row.get(0))
        .toList();
  }
}
