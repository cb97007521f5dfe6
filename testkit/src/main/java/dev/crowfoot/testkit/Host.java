package dev.crowfoot.testkit;

import com.google.protobuf.Empty;
import com.google.spanner.admin.database.v1.CreateDatabaseRequest;
import com.google.spanner.admin.database.v1.DatabaseDialect;
import com.google.spanner.admin.database.v1.DropDatabaseRequest;
import com.google.spanner.admin.instance.v1.CreateInstanceRequest;
import com.google.spanner.admin.instance.v1.Instance;
import dev.crowfoot.emulator.Emulator;
import io.grpc.StatusRuntimeException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The instance that holds the tests' databases: on the shared emulator, or a real one. */
record Host(String endpoint, String instance, Upstream upstream, boolean isReal) {
  static final String TEST_INSTANCE = "projects/test-project/instances/test-instance";

  private static final Map<String, Host> HOSTS = new ConcurrentHashMap<>();
  private static final String REAL_ENDPOINT = "spanner.googleapis.com:443";

  static Host emulator() {
    return HOSTS.computeIfAbsent(Emulator.shared().endpoint(), Host::createInstance);
  }

  /** Returns the real instance if the environment names one, and otherwise the emulator. */
  static Host bare(Map<String, String> environment) {
    String instance = environment.getOrDefault("CROWFOOT_TEST_INSTANCE", "");
    if (instance.isEmpty()) {
      return emulator();
    }
    String token = environment.getOrDefault("CROWFOOT_TEST_ACCESS_TOKEN", "");
    if (!instance.matches("projects/[^/]+/instances/[^/]+") || token.isEmpty()) {
      throw new IllegalStateException(
          "To test on Cloud Spanner, set CROWFOOT_TEST_INSTANCE to projects/P/instances/I and"
              + " CROWFOOT_TEST_ACCESS_TOKEN to the output of `gcloud auth print-access-token`.");
    }
    return HOSTS.computeIfAbsent(
        instance, name -> new Host(REAL_ENDPOINT, name, new Upstream(REAL_ENDPOINT, token), true));
  }

  void createDatabase(String id, SqlDialect dialect) {
    upstream.complete(
        Upstream.ADMIN + "CreateDatabase",
        CreateDatabaseRequest.newBuilder()
            .setParent(instance)
            .setCreateStatement("CREATE DATABASE " + dialect.pick("`" + id + "`", '"' + id + '"'))
            .setDatabaseDialect(toProto(dialect))
            .build());
  }

  /** Succeeds as well if the test has dropped the database itself. */
  void dropDatabase(String name) {
    try {
      DropDatabaseRequest request = DropDatabaseRequest.newBuilder().setDatabase(name).build();
      upstream.call(Upstream.ADMIN + "DropDatabase", request, Empty.parser());
    } catch (StatusRuntimeException e) {
      if (Statuses.code(e) != StatusCode.NOT_FOUND) {
        throw e;
      }
    }
  }

  static DatabaseDialect toProto(SqlDialect dialect) {
    return DatabaseDialect.valueOf(dialect.pick("GOOGLE_STANDARD_SQL", "POSTGRESQL"));
  }

  private static Host createInstance(String endpoint) {
    Upstream upstream = new Upstream(endpoint, null);
    Instance.Builder instance =
        Instance.newBuilder()
            .setConfig("projects/test-project/instanceConfigs/emulator-config")
            .setDisplayName("Test instance")
            .setNodeCount(1);
    try {
      upstream.complete(
          Upstream.INSTANCES + "CreateInstance",
          CreateInstanceRequest.newBuilder()
              .setParent("projects/test-project")
              .setInstanceId("test-instance")
              .setInstance(instance)
              .build());
    } catch (StatusRuntimeException e) {
      if (Statuses.code(e) != StatusCode.ALREADY_EXISTS) {
        throw e;
      }
    }
    return new Host(endpoint, TEST_INSTANCE, upstream, false);
  }
}
