package dev.crowfoot.jdbc.clients;

import static dev.crowfoot.testkit.Backend.SCRIPTED;
import static dev.crowfoot.testkit.SqlDialect.GOOGLE_SQL;
import static dev.crowfoot.testkit.SqlDialect.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.spanner.admin.database.v1.UpdateDatabaseDdlRequest;
import com.google.spanner.v1.ExecuteBatchDmlRequest;
import dev.crowfoot.internal.connection.Databases;
import dev.crowfoot.jdbc.CrowfootDataSource;
import dev.crowfoot.jdbc.JdbcFixture;
import dev.crowfoot.testkit.SpannerTest;
import dev.crowfoot.testkit.TestDatabase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Version;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.exception.ConstraintViolationException;

class HibernateTest extends JdbcFixture {
  private static final Instant RELEASE = Instant.parse("2021-03-28T00:30:00.123456Z");

  @Entity(name = "Singer")
  public static class Singer {
    @Id long id;
    String name = "singer";
  }

  @Entity(name = "Album")
  public static class Album {
    @Id long id;
    @Version long version;
    @ManyToOne Singer singer;
    String title;
    BigDecimal price = new BigDecimal("9.99");
    LocalDate recorded = LocalDate.of(2020, 2, 29);
    Instant released = RELEASE;
    byte[] cover = {1, 2};
    boolean live = true;
  }

  private static SessionFactory factory(TestDatabase database, String schemaAction) {
    Configuration configuration =
        new Configuration()
            .addAnnotatedClass(Singer.class)
            .addAnnotatedClass(Album.class)
            .setProperty("hibernate.hbm2ddl.auto", schemaAction)
            .setProperty("hibernate.hbm2ddl.halt_on_error", "true")
            .setProperty("hibernate.jdbc.batch_size", "50");
    configuration
        .getProperties()
        .put("jakarta.persistence.nonJtaDataSource", new CrowfootDataSource(database.jdbcUrl()));
    return configuration.buildSessionFactory();
  }

  /**
   * In GoogleSQL Hibernate puts the primary key among the columns, which older emulators refuse
   * from any driver (see the differential test). So it creates its schema on a scripted server, and
   * the emulator gets those statements with the key moved.
   */
  private void createSchemaWithKeysAtTheEnd() {
    try (TestDatabase recorder = TestDatabase.open(SCRIPTED, GOOGLE_SQL)) {
      factory(recorder, "create-only").close();
      Databases.closeIdle();
      db.ddl(
          recorder.requests(UpdateDatabaseDdlRequest.class).stream()
              .flatMap(request -> request.getStatementsList().stream())
              .map(ddl -> ddl.replace(", primary key (id))", ") primary key (id)"))
              .toArray(String[]::new));
    }
  }

  @SpannerTest(dialects = {GOOGLE_SQL, POSTGRESQL})
  void createsSchemaThenRunsCrudInBatches() {
    if (!postgres()) {
      createSchemaWithKeysAtTheEnd();
    }
    try (SessionFactory factory = factory(db, either("none", "create-only"))) {
      assertThat(
              factory
                  .unwrap(SessionFactoryImplementor.class)
                  .getJdbcServices()
                  .getDialect()
                  .getClass())
          .hasToString(
              "class org.hibernate.dialect."
                  + either("SpannerDialect", "SpannerPostgreSQLDialect"));
      factory.getSchemaManager().validateMappedObjects();

      db.clearCalls();
      factory.inTransaction(
          session -> {
            Singer singer = new Singer();
            session.persist(singer);
            for (int id = 1; id <= 20; id++) {
              Album album = new Album();
              album.id = id;
              album.singer = singer;
              session.persist(album);
            }
          });
      assertThat(db.requests(ExecuteBatchDmlRequest.class))
          .extracting(ExecuteBatchDmlRequest::getStatementsCount)
          .containsExactly(1, 20);

      factory.inTransaction(
          session -> {
            session.find(Album.class, 1).title = "changed";
            session.remove(session.find(Album.class, 2));
          });
      List<Album> page =
          factory.fromTransaction(
              session ->
                  session
                      .createQuery(
                          "from Album a join fetch a.singer where a.live = :live order by a.id",
                          Album.class)
                      .setParameter("live", true)
                      .setMaxResults(2)
                      .getResultList());
      assertThat(page).extracting(album -> album.id).containsExactly(1L, 3L);
      assertThat(page.get(0))
          .extracting("title", "version", "price", "recorded", "released", "cover", "singer.name")
          .containsExactly(
              "changed",
              1L,
              new BigDecimal("9.99"),
              LocalDate.of(2020, 2, 29),
              RELEASE,
              new byte[] {1, 2},
              "singer");

      assertThatThrownBy(() -> factory.inTransaction(session -> session.persist(new Singer())))
          .isInstanceOf(ConstraintViolationException.class);
    }
  }
}
