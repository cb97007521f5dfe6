package dev.crowfoot.jdbc.clients;

import static dev.crowfoot.testkit.SqlDialect.GOOGLE_SQL;
import static dev.crowfoot.testkit.SqlDialect.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crowfoot.jdbc.CrowfootDataSource;
import dev.crowfoot.jdbc.JdbcFixture;
import dev.crowfoot.testkit.SpannerTest;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.SimpleJdbcInsert;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

class SpringTest extends JdbcFixture {
  private static final String INSERT = "INSERT INTO pet (id) VALUES (?)";

  private JdbcTemplate template() {
    createPets();
    return new JdbcTemplate(new CrowfootDataSource(db.jdbcUrl()));
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void templateReadsWritesAndTranslatesErrors() {
    JdbcTemplate jdbc = template();
    LocalDate born = LocalDate.of(2020, 2, 29);
    jdbc.update("INSERT INTO pet (id, born, doc, weight) VALUES (?, ?, ?, ?)", 4, born, null, null);
    assertThat(jdbc.queryForObject("SELECT born FROM pet WHERE id = ?", LocalDate.class, 4))
        .isEqualTo(born);
    assertThat(jdbc.batchUpdate(INSERT, List.of(new Object[] {5}, new Object[] {6})))
        .containsExactly(1, 1);
    Map<String, Object> keys =
        new SimpleJdbcInsert(jdbc)
            .withTableName("pet")
            .usingColumns("id")
            .usingGeneratedKeyColumns("name")
            .executeAndReturnKeyHolder(Map.of("id", 7))
            .getKeys();
    assertThat(keys).containsEntry("name", "none");

    assertThatThrownBy(() -> jdbc.update(INSERT, 1)).isInstanceOf(DuplicateKeyException.class);
    assertThatThrownBy(() -> jdbc.batchUpdate(INSERT, List.of(new Object[] {8}, new Object[] {1})))
        .isInstanceOf(DuplicateKeyException.class);
    assertThatThrownBy(() -> jdbc.update(INSERT, (Object) null))
        .isExactlyInstanceOf(DataIntegrityViolationException.class);
    assertThatThrownBy(() -> jdbc.queryForList("SELECT 1 FROM ghost"))
        .isInstanceOf(BadSqlGrammarException.class);
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void transactionManagerNestsRollsBackAndReadsOnly() {
    JdbcTemplate jdbc = template();
    TransactionTemplate transaction =
        new TransactionTemplate(new JdbcTransactionManager(jdbc.getDataSource()));
    transaction.setPropagationBehavior(TransactionDefinition.PROPAGATION_NESTED);
    transaction.setTimeout(60);
    transaction.executeWithoutResult(
        outer -> {
          jdbc.update(INSERT, 4);
          assertThatThrownBy(
                  () -> transaction.executeWithoutResult(inner -> jdbc.update(INSERT, 1)))
              .isInstanceOf(DuplicateKeyException.class);
          jdbc.update(INSERT, 5);
        });
    transaction.executeWithoutResult(
        status -> {
          jdbc.update(INSERT, 6);
          status.setRollbackOnly();
        });

    db.clearCalls();
    transaction.setReadOnly(true);
    List<Long> ids =
        transaction.execute(
            status -> jdbc.queryForList("SELECT id FROM pet ORDER BY id", Long.class));
    assertThat(ids).containsExactly(1L, 2L, 3L, 4L, 5L);
    assertThat(db.calls()).containsExactly("ExecuteStreamingSql(begin read-only)");
  }
}
