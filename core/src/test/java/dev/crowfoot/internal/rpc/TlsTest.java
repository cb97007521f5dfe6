package dev.crowfoot.internal.rpc;

import static dev.crowfoot.internal.rpc.Fixtures.failureOf;
import static dev.crowfoot.internal.rpc.Fixtures.printed;
import static dev.crowfoot.internal.rpc.Fixtures.readPet;
import static dev.crowfoot.internal.rpc.Fixtures.withPets;
import static dev.crowfoot.internal.rpc.Identity.ELSEWHERE;
import static dev.crowfoot.internal.rpc.Identity.LOOPBACK;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.Database;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.connection.Databases;
import dev.crowfoot.internal.observe.CallRecord;
import dev.crowfoot.internal.observe.Observer;
import dev.crowfoot.testkit.SpannerExtension;
import dev.crowfoot.testkit.TestDatabase;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class TlsTest {
  @RegisterExtension final SpannerExtension spanner = new SpannerExtension();
  @TempDir Path files;
  private TestDatabase db;

  @BeforeEach
  void script() {
    db = withPets(spanner.scripted());
  }

  @Test
  void verifiesTheServerAndSendsTheToken() throws Exception {
    try (Relay relay = serve(LOOPBACK, false)) {
      readPet(trusting(relay, LOOPBACK));

      assertThat(db.allCalls())
          .extracting(call -> call.header("authorization"))
          .containsOnly("Bearer secret");
    }
  }

  @Test
  void refusesCertificateThatTheJvmDoesNotTrust() throws Exception {
    try (Relay relay = serve(LOOPBACK, false)) {
      assertRefusedAtOnce(relay.url() + ";oauthToken=secret");
    }
  }

  @Test
  void refusesCertificateFromAnotherAuthority() throws Exception {
    try (Relay relay = serve(LOOPBACK, false)) {
      assertRefusedAtOnce(trusting(relay, ELSEWHERE));
    }
  }

  @Test
  void refusesCertificateForAnotherNameUnlessThatIsTheAuthority() throws Exception {
    try (Relay relay = serve(ELSEWHERE, false)) {
      assertRefusedAtOnce(trusting(relay, ELSEWHERE));

      readPet(trusting(relay, ELSEWHERE) + ";authority=spanner.test");
    }
  }

  @Test
  void provesItselfToServerThatAsks() throws Exception {
    try (Relay relay = serve(LOOPBACK, true)) {
      String url = trusting(relay, LOOPBACK);
      assertThat(failureOf(() -> readPet(url + ";connect_timeout=2000")).code())
          .isEqualTo(ErrorCode.UNAVAILABLE);
      assertThat(db.allCalls()).isEmpty();

      readPet(
          url
              + (";clientCertificate=" + ELSEWHERE.certificateFile(files))
              + (";clientKey=" + ELSEWHERE.keyFile(files)));
    }
  }

  @Test
  void saysSoWhenTheServerHasNoTls() {
    assertThat(failureOf(() -> readPet(db.endpoint() + "/" + db.name() + ";oauthToken=secret")))
        .hasMessageContaining("does not speak TLS")
        .hasMessageContaining("usePlainText=true");
    assertThat(db.allCalls()).isEmpty();
  }

  @Test
  void namesTheFileThatIsWrong() throws Exception {
    String url = db.endpoint() + "/" + db.name() + ";oauthToken=secret";
    Path missing = files.resolve("missing.pem");
    Path text = Files.writeString(files.resolve("text.pem"), "hello");
    String certificate = ";clientCertificate=" + LOOPBACK.certificateFile(files);

    assertThat(failureOf(() -> readPet(url + ";ca_cert_file=" + missing)))
        .hasMessageEndingWith(missing + " does not exist.");
    assertThat(failureOf(() -> readPet(url + ";ca_cert_file=" + text)))
        .hasMessageEndingWith(text + " holds no certificate in PEM form.");
    assertThat(failureOf(() -> readPet(url + certificate))).hasMessageContaining("clientKey");
    assertThat(failureOf(() -> readPet(url + certificate + ";clientKey=" + text)))
        .hasMessageContaining("PKCS #8");
  }

  private Relay serve(Identity server, boolean mutual) throws Exception {
    return Relay.tls(db, server.serving(ELSEWHERE), mutual);
  }

  private String trusting(Relay relay, Identity authority) throws Exception {
    return relay.url() + ";oauthToken=secret;ca_cert_file=" + authority.certificateFile(files);
  }

  private void assertRefusedAtOnce(String url) {
    List<CallRecord> attempts = new CopyOnWriteArrayList<>();
    Observer recorder =
        new Observer() {
          @Override
          public void onCall(CallRecord call) {
            attempts.add(call);
          }
        };
    try (Database database = Databases.open(DatabaseOptions.parse(url), recorder)) {
      SpannerException error = failureOf(database::dialect);

      assertThat(error).hasMessageStartingWith("UNAVAILABLE: TLS with 127.0.0.1:");
      assertThat(printed(error)).doesNotContain("secret");
      assertThat(attempts).hasSize(1);
      assertThat(db.allCalls()).isEmpty();
    }
  }
}
