package dev.crowfoot.bench.differential;

import static dev.crowfoot.testkit.SqlDialect.GOOGLE_SQL;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.spanner.connection.SpannerPool;
import com.google.cloud.spanner.jdbc.JdbcDriver;
import dev.crowfoot.internal.connection.Databases;
import dev.crowfoot.jdbc.CrowfootDriver;
import dev.crowfoot.testkit.Backend;
import dev.crowfoot.testkit.SpannerExtension;
import dev.crowfoot.testkit.SqlDialect;
import dev.crowfoot.testkit.TestDatabase;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.TimeZone;
import java.util.TreeSet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Makes the same JDBC calls on Google's driver and on ours. Every outcome must be the same, or be
 * one of the {@link KnownDifferences}. All differences are written to target/differences.txt.
 */
class DifferentialTest {
  private static final List<String> ZONES = List.of("UTC", "America/Los_Angeles", "Asia/Kathmandu");

  @RegisterExtension final SpannerExtension spanner = new SpannerExtension();
  private final TimeZone zone = TimeZone.getDefault();

  @AfterEach
  void closeDrivers() {
    TimeZone.setDefault(zone);
    Databases.closeIdle();
    SpannerPool.closeSpannerPool();
  }

  @Test
  void everyDifferenceIsDocumented() throws Exception {
    List<Difference> differences = new ArrayList<>();
    int calls = 0;
    for (SqlDialect dialect : SqlDialect.values()) {
      TestDatabase db = spanner.open(Backend.STRICT, dialect);
      Catalog.create(db);
      Map<String, String> google = observe(new JdbcDriver(), db);
      Map<String, String> ours = observe(new CrowfootDriver(), db);
      Set<String> names = new TreeSet<>(google.keySet());
      names.addAll(ours.keySet());
      calls += names.size();
      for (String name : names) {
        if (!Objects.equals(google.get(name), ours.get(name))) {
          differences.add(
              new Difference(
                  dialect,
                  name,
                  google.getOrDefault(name, "absent"),
                  ours.getOrDefault(name, "absent")));
        }
      }
    }
    List<String> report =
        new ArrayList<>(List.of(calls + " outcomes, " + differences.size() + " differ"));
    differences.forEach(
        each -> report.add(KnownDifferences.explain(each).orElse("UNEXPLAINED") + " | " + each));
    Files.write(Path.of("target", "differences.txt"), report);

    assertThat(
            differences.stream().filter(each -> KnownDifferences.explain(each).isEmpty()).limit(30))
        .as("differences that are not documented")
        .isEmpty();
    assertThat(KnownDifferences.unused(differences)).as("rules that match nothing").isEmpty();
    assertThat(Files.readString(Path.of("..", "docs", "migrating.md")))
        .contains(KnownDifferences.topics().stream().map(topic -> "| " + topic + " |").toList());
  }

  private static Map<String, String> observe(Driver driver, TestDatabase db) throws Exception {
    try (Connection connection = driver.connect(db.jdbcUrl(), new Properties())) {
      Probe probe = new Probe(connection, db);
      TimeZone.setDefault(TimeZone.getTimeZone(ZONES.get(0)));
      Catalog.run(probe);
      Behaviour.run(probe);
      // The dialect changes what NUMERIC and JSON are called and sent as, but nothing about time.
      List<String> zones = db.dialect() == GOOGLE_SQL ? ZONES : ZONES.subList(0, 1);
      Getters.run(probe, zones);
      Setters.run(probe, zones);
      return probe.outcomes;
    }
  }
}
