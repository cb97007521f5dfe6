package dev.crowfoot.jdbc.clients;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.crowfoot.jdbc.JdbcFixture;
import dev.crowfoot.testkit.SpannerTest;
import dev.crowfoot.testkit.StatusCode;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import javax.sql.DataSource;

class HikariTest extends JdbcFixture {
  private static final int WORKERS = 8;
  private static final int ROUNDS = 10;

  private HikariDataSource pool(int size) {
    HikariConfig config = new HikariConfig();
    config.setJdbcUrl(db.jdbcUrl());
    config.setUsername("ignored");
    config.setMaximumPoolSize(size);
    return new HikariDataSource(config);
  }

  @SpannerTest
  void concurrentTransactionsLoseNoUpdate() throws Exception {
    db.ddl("CREATE TABLE counter (id INT64, n INT64) PRIMARY KEY (id)");
    db.update("INSERT INTO counter (id, n) VALUES (1, 0)");
    try (HikariDataSource pool = pool(4)) {
      List<Future<?>> workers = new ArrayList<>();
      for (int i = 0; i < WORKERS; i++) {
        workers.add(
            inBackground(
                () -> {
                  int done = 0;
                  while (done < ROUNDS) {
                    done += tryIncrement(pool) ? 1 : 0;
                  }
                  return done;
                }));
      }
      for (Future<?> worker : workers) {
        worker.get();
      }
    }
    assertThat(db.rows("SELECT n FROM counter")).containsExactly(String.valueOf(WORKERS * ROUNDS));
  }

  /** Writes a value that it computed from a read, so a lost update would show. */
  private static boolean tryIncrement(DataSource pool) throws SQLException {
    try (Connection pooled = pool.getConnection();
        Statement sql = pooled.createStatement()) {
      pooled.setAutoCommit(false);
      long n = first(sql.executeQuery("SELECT n FROM counter")).getLong(1);
      sql.executeUpdate("UPDATE counter SET n = " + (n + 1) + " WHERE id = 1");
      pooled.commit();
      return true;
    } catch (SQLTransactionRollbackException conflict) {
      return false;
    }
  }

  @SpannerTest
  void ordinaryErrorsKeepTheConnectionInThePool() throws SQLException {
    createPets();
    db.on("*").sql("'new'").fail(StatusCode.UNIMPLEMENTED);
    db.on("*").sql("'slow'").always().fail(StatusCode.DEADLINE_EXCEEDED);
    try (HikariDataSource pool = pool(1)) {
      Object before;
      try (Connection pooled = pool.getConnection();
          Statement sql = pooled.createStatement()) {
        before = pooled.unwrap(dev.crowfoot.Connection.class);
        fails("42601", () -> sql.execute("SELECT FROM FROM"));
        fails("0A500", () -> sql.execute("SELECT 'new'"));
        fails("57014", () -> sql.execute("SELECT 'slow'"));
        fails("0A500", () -> pooled.prepareCall("CALL x()"));
        pooled.setAutoCommit(false);
        pooled.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
        sql.execute("DELETE FROM pet WHERE id = 3");
        fails("23505", () -> sql.execute("INSERT INTO pet (id) VALUES (1)"));
      }
      try (Connection pooled = pool.getConnection()) {
        assertThat(pooled.unwrap(dev.crowfoot.Connection.class)).isSameAs(before);
        assertThat(pooled.getAutoCommit()).isTrue();
        assertThat(pooled.getTransactionIsolation()).isEqualTo(Connection.TRANSACTION_SERIALIZABLE);
      }
    }
    assertThat(petIds()).hasSize(3);
  }
}
