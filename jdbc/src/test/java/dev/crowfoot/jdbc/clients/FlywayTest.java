package dev.crowfoot.jdbc.clients;

import static dev.crowfoot.testkit.Backend.SCRIPTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crowfoot.jdbc.CrowfootDataSource;
import dev.crowfoot.jdbc.CrowfootDriver;
import dev.crowfoot.jdbc.JdbcFixture;
import dev.crowfoot.testkit.SpannerTest;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import org.flywaydb.core.Flyway;

class FlywayTest extends JdbcFixture {
  @SpannerTest
  void migratesOnceWithCommentsAndHints() {
    Flyway flyway =
        Flyway.configure()
            .dataSource(new CrowfootDataSource(db.jdbcUrl()))
            .locations("classpath:migrations")
            .load();

    assertThat(flyway.migrate().migrationsExecuted).isEqualTo(2);
    Flyway byUrl =
        Flyway.configure()
            .configuration(
                Map.of(
                    "flyway.url",
                    db.jdbcUrl(),
                    "flyway.driver",
                    "dev.crowfoot.jdbc.CrowfootDriver"))
            .locations("classpath:migrations")
            .load();
    assertThat(byUrl.migrate().migrationsExecuted).isZero();
    assertThat(db.rows("SELECT id, name FROM singer ORDER BY id"))
        .containsExactly("1,a; -- b", "2,hinted");
    assertThat(db.calls("*")).anyMatch(call -> call.sql().contains("@{other_engine.x=1}"));
  }

  @SpannerTest(on = SCRIPTED)
  void googlesDriverIsNotHereToHelp() throws SQLException {
    assertThatThrownBy(() -> Class.forName("com.google.cloud.spanner.jdbc.JdbcDriver"))
        .isInstanceOf(ClassNotFoundException.class);
    assertThat(DriverManager.getDriver(db.jdbcUrl())).isInstanceOf(CrowfootDriver.class);
  }
}
