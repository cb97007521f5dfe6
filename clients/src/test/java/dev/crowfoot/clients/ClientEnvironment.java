package dev.crowfoot.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.testkit.Backend;
import dev.crowfoot.testkit.Rule;
import dev.crowfoot.testkit.SpannerExtension;
import dev.crowfoot.testkit.SqlDialect;
import dev.crowfoot.testkit.TestDatabase;
import java.nio.file.Path;
import java.util.Map;

/** The packaged server and two empty databases, on the emulator through the strict Spanner. */
final class ClientEnvironment implements AutoCloseable {
  /** The root of the repository. */
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  private static final Path HOME = ROOT.resolve("cli/target/crowfoot");

  final TestDatabase googleSql = open(SqlDialect.GOOGLE_SQL);
  final TestDatabase postgres = open(SqlDialect.POSTGRESQL);

  private ClientEnvironment() {}

  static ClientEnvironment start() {
    SpannerExtension.requireEmulator();
    assertThat(HOME.resolve("bin/crowfoot")).as("the server that `mvn package` builds").exists();
    return new ClientEnvironment();
  }

  /** Returns the environment variables from which a client's tests learn all this. */
  Map<String, String> variables() {
    return Map.of(
        "CROWFOOT_HOME", HOME.toString(),
        "CROWFOOT_TEST_DSN", googleSql.url(),
        "CROWFOOT_TEST_PG_DSN", postgres.url(),
        "CROWFOOT_VECTORS", ROOT.resolve("docs/protocol-vectors.txt").toString(),
        "NO_GCE_CHECK", "true",
        // These servers live for seconds, so the quick compiler finishes sooner.
        "JAVA_OPTS", "-XX:TieredStopAtLevel=1");
  }

  /** Fails if the server broke a rule of Spanner's. */
  @Override
  public void close() {
    try {
      googleSql.close();
    } finally {
      postgres.close();
    }
  }

  /**
   * The clients' tests kill servers, which then leave things open. They also rerun aborted
   * transactions as new ones, which is all that the protocol offers.
   */
  private static TestDatabase open(SqlDialect dialect) {
    return TestDatabase.open(Backend.STRICT, dialect)
        .waive(Rule.TRANSACTION_LEFT_OPEN, Rule.PREVIOUS_TRANSACTION_ID);
  }
}
