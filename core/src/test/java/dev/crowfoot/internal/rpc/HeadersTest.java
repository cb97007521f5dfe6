package dev.crowfoot.internal.rpc;

import static dev.crowfoot.internal.rpc.Fixtures.UPDATE;
import static dev.crowfoot.internal.rpc.Fixtures.failureOf;
import static dev.crowfoot.internal.rpc.Fixtures.readPet;
import static dev.crowfoot.internal.rpc.Fixtures.withPets;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.Connection;
import dev.crowfoot.Database;
import dev.crowfoot.testkit.Call;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.SpannerExtension;
import dev.crowfoot.testkit.TestDatabase;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class HeadersTest {
  private static final String TO_LEADER = "x-goog-spanner-route-to-leader";

  @RegisterExtension final SpannerExtension spanner = new SpannerExtension();

  @Test
  void everyCallNamesItsDatabaseAndClientAndHasDeadline() {
    TestDatabase db = withPets(spanner.scripted()).multiplexed(false);
    db.on("UpdateDatabaseDdl").inject(Fault.slowDdl(1));
    run(db.url() + ";userAgent=shop/2");

    assertThat(db.allCalls())
        .extracting(Call::method)
        .contains("CreateSession", "Commit", "UpdateDatabaseDdl", "GetOperation", "DeleteSession");
    assertThat(db.allCalls())
        .allSatisfy(
            call -> {
              assertThat(call.header("google-cloud-resource-prefix")).isEqualTo(db.name());
              assertThat(call.header("x-goog-request-params"))
                  .matches("(database|session|name)=" + db.name().replace("/", "%2F") + "[^/]*");
              assertThat(call.header("x-goog-api-client")).matches("gl-java/\\d+ crowfoot/\\S+");
              assertThat(call.header("user-agent")).startsWith("shop/2 crowfoot/");
              assertThat(call.header("authorization")).isNull();
              assertThat(call.timeout()).isPresent();
            });
    assertThat(db.allCalls())
        .extracting(call -> call.header("x-goog-spanner-request-id"))
        .doesNotHaveDuplicates()
        .allMatch(id -> id.matches("1\\.[0-9a-f]{16}\\.\\d+\\.1\\.\\d+\\.1"));
    assertThat(db.await("CreateSession").timeout().orElseThrow())
        .isLessThanOrEqualTo(Duration.ofSeconds(30));
    assertThat(db.await("Commit").timeout().orElseThrow())
        .isBetween(Duration.ofMinutes(50), Duration.ofHours(1));
  }

  @Test
  void onlySessionsAndWritesGoToTheLeader() {
    TestDatabase db = withPets(spanner.scripted());
    run(db.url());

    assertThat(db.allCalls())
        .filteredOn(call -> "true".equals(call.header(TO_LEADER)))
        .extracting(Call::method)
        .containsExactly("CreateSession", "ExecuteSql", "Commit");
  }

  @Test
  void routingToTheLeaderCanBeTurnedOff() {
    TestDatabase db = withPets(spanner.scripted());
    run(db.url() + ";routeToLeader=false");

    assertThat(db.allCalls()).isNotEmpty().allMatch(call -> call.header(TO_LEADER) == null);
  }

  @Test
  void refusesValueThatNoHeaderCanHold() {
    TestDatabase db = spanner.scripted();

    assertThat(failureOf(() -> readPet(db.url() + ";userAgent=caf\u00e9")))
        .hasMessageContaining("user agent may hold only printable ASCII");
  }

  private static void run(String url) {
    try (Database database = Database.open(url);
        Connection connection = database.connect()) {
      readPet(connection);
      connection.update(UPDATE);
      connection.execute("DROP TABLE pet");
    }
  }
}
