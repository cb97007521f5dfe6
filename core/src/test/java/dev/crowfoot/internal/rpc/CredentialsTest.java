package dev.crowfoot.internal.rpc;

import static dev.crowfoot.internal.rpc.Fixtures.QUERY;
import static dev.crowfoot.internal.rpc.Fixtures.UPDATE;
import static dev.crowfoot.internal.rpc.Fixtures.failureOf;
import static dev.crowfoot.internal.rpc.Fixtures.printed;
import static dev.crowfoot.internal.rpc.Fixtures.readPet;
import static dev.crowfoot.internal.rpc.Fixtures.withPets;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.AsyncRows;
import dev.crowfoot.CommitUnknownException;
import dev.crowfoot.Connection;
import dev.crowfoot.Database;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.connection.Databases;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.SpannerExtension;
import dev.crowfoot.testkit.StatusCode;
import dev.crowfoot.testkit.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CredentialsTest {
  @RegisterExtension final SpannerExtension spanner = new SpannerExtension();
  @TempDir Path files;
  private TestDatabase db;
  private TokenServer tokens;

  @BeforeEach
  void start() throws IOException {
    db = withPets(spanner.scripted());
    tokens = new TokenServer();
  }

  @AfterEach
  void stop() {
    tokens.close();
  }

  @Test
  void serviceAccountSignsOneRequestForTheSpannerScopes() throws Exception {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
    generator.initialize(1024);
    KeyPair keys = generator.generateKeyPair();
    Path key = Files.writeString(files.resolve("key.json"), tokens.serviceAccountJson(keys));

    try (Relay relay = Relay.tls(db, Identity.LOOPBACK.serving(Identity.LOOPBACK), false)) {
      Path authority = Identity.LOOPBACK.certificateFile(files);
      readPet(relay.url() + ";credentials=" + key + ";ca_cert_file=" + authority);
    }

    assertThat(header("authorization")).containsOnly("Bearer token-1");
    assertThat(tokens.requests()).hasSize(1);
    String[] jwt = tokens.requests().get(0).replaceAll(".*assertion=([^&]*).*", "$1").split("\\.");
    Signature signature = Signature.getInstance("SHA256withRSA");
    signature.initVerify(keys.getPublic());
    signature.update((jwt[0] + "." + jwt[1]).getBytes(UTF_8));
    assertThat(signature.verify(Base64.getUrlDecoder().decode(jwt[2]))).isTrue();
    assertThat(new String(Base64.getUrlDecoder().decode(jwt[1]), UTF_8))
        .contains("robot@spanner.test", "auth/spanner.data", "auth/spanner.admin");
  }

  @Test
  void refreshTokenBringsItsQuotaProject() {
    String encoded = Base64.getEncoder().encodeToString(tokens.userJson().getBytes(UTF_8));

    readPet(db.url() + ";encodedCredentials=" + encoded);

    assertThat(tokens.requests())
        .singleElement()
        .asString()
        .contains("refresh_token=" + TokenServer.REFRESH_TOKEN);
    assertThat(header("authorization")).containsOnly("Bearer token-1");
    assertThat(header("x-goog-user-project")).containsOnly("from-file");
  }

  @Test
  void quotaProjectOfTheOptionsReplacesThatOfTheCredentials() {
    try (Database database = Database.open(user().set(Settings.QUOTA_PROJECT, "mine").build())) {
      readPet(database.connect());
    }

    assertThat(header("x-goog-user-project")).containsOnly("mine");
  }

  @Test
  void expiredTokenIsRenewedInMidTransaction() {
    tokens.grantFor(0);
    try (Database database = Database.open(user().build());
        Connection connection = database.connect()) {
      connection.begin();
      connection.update(UPDATE);
      tokens.grantFor(3600);
      connection.commit();
      readPet(connection);
    }

    String renewed = "Bearer token-" + tokens.requests().size();
    assertThat(db.await("ExecuteSql").header("authorization")).isNotEqualTo(renewed);
    assertThat(db.await("Commit").header("authorization")).isEqualTo(renewed);
    assertThat(db.await("ExecuteStreamingSql").header("authorization")).isEqualTo(renewed);
  }

  @Test
  void agingTokenIsRenewedWhileCallsGoOnWithIt() {
    SkippingScheduler clock = new SkippingScheduler();
    tokens.grantFor(220);
    try (Database database = Databases.open(user().build(), null, clock);
        Connection connection = database.connect()) {
      readPet(connection);
      tokens.hold();
      clock.advance(Duration.ofSeconds(120));

      readPet(connection);
      tokens.awaitRequest();
      readPet(connection);
      assertThat(header("authorization")).containsOnly("Bearer token-1");

      tokens.release();
      while (!header("authorization").contains("Bearer token-2")) {
        readPet(connection);
      }
      assertThat(tokens.requests()).hasSize(2);
    }
  }

  @Test
  void tokenThatTheServerRefusesIsReplaced() {
    try (Database database = Database.open(user().build());
        Connection connection = database.connect()) {
      db.on("ExecuteStreamingSql").fail(StatusCode.UNAUTHENTICATED);
      assertThat(failureOf(() -> readPet(connection)).code()).isEqualTo(ErrorCode.UNAUTHENTICATED);

      readPet(connection);
    }

    assertThat(db.calls("ExecuteStreamingSql"))
        .extracting(call -> call.header("authorization"))
        .containsExactly("Bearer token-1", "Bearer token-2");
  }

  @Test
  void waitForTokenBlocksNoOtherWorkAndCanBeCancelled() {
    tokens.grantFor(0);
    try (Database database = Database.open(user().build());
        Connection connection = database.connect()) {
      readPet(connection);
      tokens.hold();
      CompletableFuture<AsyncRows> waiting = connection.async().query(QUERY);
      tokens.awaitRequest();

      readPet(db.url());
      connection.cancel();

      assertThat(failureOf(waiting::join).code()).isEqualTo(ErrorCode.CANCELLED);
      tokens.release();
      readPet(connection);
    }
  }

  @Test
  void refusedGrantFailsAtOnceKeepsItsSecretsAndIsNotRemembered() {
    tokens.refuse(true);
    try (Database database = Database.open(user().build());
        Connection connection = database.connect()) {
      SpannerException error = failureOf(() -> readPet(connection));

      assertThat(error)
          .hasMessageStartingWith("UNAUTHENTICATED")
          .hasMessageContaining("invalid_grant");
      assertThat(printed(error) + database + database.options() + connection)
          .doesNotContain("secret-");
      assertThat(tokens.requests()).hasSize(1);
      assertThat(db.allCalls()).isEmpty();
      tokens.refuse(false);
      readPet(connection);
    }
  }

  @Test
  void commitThatCannotBeResentForLackOfTokenIsUnknown() {
    tokens.grantFor(0);
    db.on("Commit").inject(Fault.loseReply().then(() -> tokens.refuse(true)));
    try (Database database = Database.open(user().build())) {
      assertThat(failureOf(() -> database.connect().update(UPDATE)))
          .isInstanceOf(CommitUnknownException.class);
    }
  }

  @Test
  void credentialsOfAnotherCloudAreNeverUsed() {
    try (Database database =
        Database.open(user().set(Settings.UNIVERSE_DOMAIN, "cloud.test").build())) {
      assertThat(failureOf(database::dialect))
          .hasMessageEndingWith("are for googleapis.com, but universeDomain is cloud.test.");
    }
    assertThat(tokens.requests()).isEmpty();
  }

  @Test
  void emulatorGetsNoCredentialsEvenIfSomeAreNamed() {
    readPet(db.url() + ";autoConfigEmulator=true;oauthToken=secret");

    assertThat(header("authorization")).containsOnlyNulls();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          credentials_json={"type": secret-key                      | does not hold Google credentials
          credentials_json={"type": "secret-key"}                   | does not hold Google credentials
          credentials={"private_key": "secret-key"}                 | the path of a file
          credentials=no-such-file.json                             | no-such-file.json does not exist
          encodedCredentials=secret-key!                            | Base64
          oauthToken=secret-key\u00e9                                    | printable ASCII
          """)
  void badCredentialsGetClearErrorThatDoesNotQuoteThem(String property, String explanation) {
    SpannerException error = failureOf(() -> readPet(db.url() + ";" + property));

    assertThat(error).hasMessageStartingWith("INVALID_ARGUMENT").hasMessageContaining(explanation);
    assertThat(printed(error)).doesNotContain("secret-key");
    assertThat(db.allCalls()).isEmpty();
  }

  private DatabaseOptions.Builder user() {
    return DatabaseOptions.parse(db.url()).toBuilder()
        .set(Settings.CREDENTIALS_JSON, tokens.userJson());
  }

  private List<String> header(String name) {
    return db.allCalls().stream().map(call -> call.header(name)).toList();
  }
}
