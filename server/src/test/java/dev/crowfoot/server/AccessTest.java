package dev.crowfoot.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.Database;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Statement;
import dev.crowfoot.server.client.Reply;
import dev.crowfoot.server.client.SocketClient;
import dev.crowfoot.server.internal.protocol.Frames;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.TestDatabase;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Who may connect, and what a client may choose. Every endpoint here is a test's own. */
class AccessTest {
  @RegisterExtension final Served served = new Served();

  @Test
  void tcpIsOnLoopbackAndNeedsTheToken() {
    TestDatabase db = served.scripted(builder -> builder.tcp(0));
    String token = served.server.generatedToken().orElseThrow();
    assertThat(served.server.address()).startsWith("tcp:127.0.0.1:");

    for (String wrong : List.of("", token.substring(1), token + "0")) {
      SocketClient client = served.open();
      int startup = client.startup("", wrong);
      client.execute("SELECT 1");
      Reply status = client.await(startup);
      assertThat(status.code).isEqualTo(ErrorCode.UNAUTHENTICATED);
      assertThat(status.isFatal()).isTrue();
      assertThat(client.isAtEnd()).isTrue();
    }
    assertThat(db.allCalls()).isEmpty();

    SocketClient client = served.open();
    client.startup("", token);
    assertThat(client.run("SELECT 1").rows).hasSize(1);
  }

  @Test
  void aServerWithAUrlServesThatDatabaseAtThatEndpoint() {
    TestDatabase db = served.scripted();
    TestDatabase other = served.otherDatabase();

    assertThat(served.connect(db.name()).run("SELECT 1").rows).hasSize(1);
    assertDenied(db.endpoint() + "/" + other.name(), "serves only");
    assertDenied(other.endpoint() + "/" + db.name(), "endpoint");
    assertDenied("endpoint=" + other.endpoint(), "endpoint");
    assertDenied("?END_POINT=" + other.endpoint(), "endpoint");
    assertThat(other.allCalls()).isEmpty();
  }

  @Test
  void aServerWithoutAUrlLetsClientsChooseEndpointsOnlyIfAllowed() {
    TestDatabase db = served.otherDatabase();
    served.start(builder -> builder);

    assertDenied(db.url(), "--allow-client-endpoints");

    assertThat(db.allCalls()).isEmpty();
  }

  @Test
  void clientsThatAreAllowedToChooseEndpointsReachEach() {
    served.start(Server.Builder::allowClientEndpoints);

    for (TestDatabase db : List.of(served.otherDatabase(), served.otherDatabase())) {
      served.connect(db.url()).run("SELECT 1");
      assertThat(db.calls()).hasSize(1);
    }
    SocketClient nameless = served.open();
    assertThat(nameless.await(nameless.startup("readonly=true", "")).message)
        .contains("must name a database");
  }

  @Test
  void noStatementOrOptionChoosesAFileOrAnotherDatabase() {
    TestDatabase db = served.scripted();
    SocketClient client = served.connect();
    String ddl = "CREATE PROTO BUNDLE (a.B)";
    List<Integer> requests =
        List.of(
            client.execute("SET PROTO_DESCRIPTORS_FILE_PATH = 'pom.xml'"),
            client.execute("SET ALLOW_FILE_ACCESS = true"),
            client.request(
                Frames.EXECUTE,
                out ->
                    SocketClient.options(
                        out.u8(0).i32(0).string(ddl).i32(0),
                        "proto_descriptors_file_path",
                        "pom.xml")),
            client.execute("/* x */ create database other"),
            client.execute("DROP DATABASE other"),
            client.batch(0, "DROP DATABASE other"),
            client.begin("protoDescriptorsFilePath", "pom.xml"));

    for (int request : requests) {
      assertThat(client.await(request).code).isEqualTo(ErrorCode.PERMISSION_DENIED);
    }
    assertThat(db.calls()).isEmpty();
  }

  @Test
  void aPartitionTokenDoesNotOpenAnotherDatabase() {
    TestDatabase other = served.otherDatabase().answer("FROM t", Answer.rows("k INT64").row(1));
    TestDatabase db = served.scripted();
    try (var database = Database.open(other.url());
        var owner = database.connect()) {
      String token = owner.partition(Statement.of("SELECT k FROM t")).get(0);
      SocketClient client = served.connect();

      Reply reply = client.await(client.execute("RUN PARTITION ?", token));

      assertThat(reply.code).isEqualTo(ErrorCode.INVALID_ARGUMENT);
      assertThat(db.calls()).isEmpty();
    }
  }

  private void assertDenied(String connectionString, String reason) {
    SocketClient client = served.open();
    Reply status = client.await(client.startup(connectionString, ""));
    assertThat(status.message).contains(reason);
    assertThat(status.code).isEqualTo(ErrorCode.PERMISSION_DENIED);
    assertThat(status.isFatal()).isTrue();
  }
}
