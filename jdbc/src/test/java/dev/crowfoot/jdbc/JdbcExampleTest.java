package dev.crowfoot.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.Mutation;
import dev.crowfoot.internal.connection.Databases;
import dev.crowfoot.testkit.SpannerExtension;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The examples of docs/jdbc.md. */
class JdbcExampleTest {
  private static final String BANK = "jdbc:crowfoot:emulator:bank";

  @BeforeAll
  static void needsEmulator() {
    SpannerExtension.requireEmulator();
  }

  @AfterAll
  static void closeDatabases() {
    Databases.closeIdle();
  }

  @Test
  void examplesRun() throws SQLException {
    assertThat(openAccounts()).isEqualTo(200);
    // The data outlives the driver's own hold on the database.
    Databases.closeIdle();
    try (Connection connection = new CrowfootDataSource(BANK).getConnection()) {
      dev.crowfoot.Connection spanner = connection.unwrap(dev.crowfoot.Connection.class);
      spanner.write(List.of(Mutation.insert("account").set("id", 3).set("balance", 50).build()));
      Instant committed = spanner.state().lastCommit().timestamp().orElseThrow();

      assertThat(committed).isAfter(Instant.EPOCH);
      assertThat(
              JdbcFixture.rows(
                  connection.createStatement().executeQuery("SELECT SUM(balance) FROM account")))
          .containsExactly("250");
    }
  }

  private static long openAccounts() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:crowfoot:emulator:bank");
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE account (id INT64, balance INT64) PRIMARY KEY (id)");

      connection.setAutoCommit(false);
      try (PreparedStatement insert =
          connection.prepareStatement("INSERT INTO account (id, balance) VALUES (?, 100)")) {
        for (long id = 1; id <= 2; id++) {
          insert.setLong(1, id);
          insert.addBatch();
        }
        insert.executeBatch();
      }
      connection.commit();

      connection.setAutoCommit(true);
      try (ResultSet total = statement.executeQuery("SELECT SUM(balance) FROM account")) {
        total.next();
        return total.getLong(1);
      }
    }
  }

  @Test
  void emulatorUrlTakesProperties() throws SQLException {
    try (Connection connection =
        DriverManager.getConnection("jdbc:crowfoot:emulator:shop;dialect=postgresql")) {
      assertThat(connection.getSchema()).isEqualTo("public");
      assertThat(connection.getCatalog()).isEqualTo("shop");
    }
  }
}
