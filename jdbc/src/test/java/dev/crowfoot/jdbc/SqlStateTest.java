package dev.crowfoot.jdbc;

import static dev.crowfoot.testkit.SqlDialect.GOOGLE_SQL;
import static dev.crowfoot.testkit.SqlDialect.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.SpannerException;
import dev.crowfoot.testkit.SpannerTest;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLSyntaxErrorException;
import java.util.Map;

class SqlStateTest extends JdbcFixture {
  private void check(String state, int code, String sql) {
    SQLException error =
        fails(
            state,
            () -> {
              if (statement.execute(sql)) {
                rows(statement.getResultSet());
              }
            });
    assertThat(error.getErrorCode()).as(sql).isEqualTo(code);
    Map<String, Class<?>> classes =
        Map.of(
            "22", SQLDataException.class,
            "23", SQLIntegrityConstraintViolationException.class,
            "42", SQLSyntaxErrorException.class);
    assertThat((Throwable) error)
        .isInstanceOf(classes.get(state.substring(0, 2)))
        .hasCauseInstanceOf(SpannerException.class);
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void emulatorErrorsHaveStandardStates() {
    createPets();
    db.ddl(
        either(
            "CREATE TABLE toy (id INT64, pet INT64 NOT NULL, label STRING(3), CHECK (id > 0),"
                + " FOREIGN KEY (pet) REFERENCES pet (id)) PRIMARY KEY (id)",
            "CREATE TABLE toy (id bigint PRIMARY KEY, pet bigint NOT NULL, label varchar(3),"
                + " CHECK (id > 0), FOREIGN KEY (pet) REFERENCES pet (id))"),
        "CREATE UNIQUE INDEX toy_label ON toy (label)",
        either(
            "CREATE TABLE paw (id INT64 NOT NULL, n INT64) PRIMARY KEY (id, n), INTERLEAVE IN PARENT pet",
            "CREATE TABLE paw (id bigint, n bigint, PRIMARY KEY (id, n)) INTERLEAVE IN PARENT pet"));
    db.update(
        "INSERT INTO toy (id, pet, label) VALUES (1, 1, 'a')",
        "INSERT INTO paw (id, n) VALUES (2, 1)");

    check("23505", 6, "INSERT INTO pet (id) VALUES (1)");
    check("23505", 6, "INSERT INTO toy (id, pet, label) VALUES (2, 1, 'a')");
    check("23503", 9, "INSERT INTO toy (id, pet) VALUES (2, 99)");
    check("23503", 9, "DELETE FROM pet WHERE id = 1");
    check("23503", 5, "INSERT INTO paw (id, n) VALUES (99, 1)");
    check("23503", 9, "DELETE FROM pet WHERE id = 2");
    check("23502", 9, "INSERT INTO toy (id, pet) VALUES (2, NULL)");
    check("23502", 9, "INSERT INTO toy (id) VALUES (2)");
    check("23514", 11, "INSERT INTO toy (id, pet) VALUES (-1, 1)");
    check("22001", 9, "INSERT INTO toy (id, pet, label) VALUES (2, 1, 'long')");
    check("22012", 11, "SELECT 1 / (id - id) FROM pet");
    check("22003", 11, "SELECT 9223372036854775807 + id FROM pet");
    check("42601", 3, "SELECT FROM FROM");
    check("42601", 3, "CREATE TABLE (");
    check("42P01", either(3, 5), "SELECT 1 FROM ghost");
    check("42P01", 5, "DROP TABLE ghost");
    check("42703", 3, "SELECT ghost FROM pet");
    check("42883", either(3, 5), "SELECT ghost(1)");
    check("42P07", 9, "CREATE INDEX toy_label ON toy (pet)");
  }
}
