package dev.crowfoot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.crowfoot.internal.settings.SettingInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatabaseOptionsTest {
  private static final String NAME = "projects/p/instances/i/databases/d";
  private static final String URL = "jdbc:cloudspanner:/" + NAME;

  @Test
  void everySpellingGivesEqualOptions() {
    DatabaseOptions expected =
        DatabaseOptions.builder("p", "i", "d")
            .set(Settings.ENDPOINT, "localhost:9010")
            .set(Settings.USE_PLAIN_TEXT, true)
            .build();
    for (String url :
        List.of(
            "jdbc:cloudspanner://localhost:9010/" + NAME + "?usePlainText=true",
            "jdbc:spanner://localhost:9010/" + NAME + ";USEPLAINTEXT=TRUE;",
            "jdbc:crowfoot://other/" + NAME + ";endpoint=localhost:9010;usePlainText=true",
            "crowfoot://localhost:9010/" + NAME + ";usePlainText=true;user=a;password=b",
            "localhost:9010/" + NAME + "?use_plain_text=true;;autocommit=true",
            NAME + ";endpoint=localhost:9010; usePlainText=true",
            expected.toString())) {
      assertThat(DatabaseOptions.parse(url))
          .as(url)
          .isEqualTo(expected)
          .hasSameHashCodeAs(expected);
    }
    assertThat(expected.databaseName()).isEqualTo(NAME);
    assertThat(expected.toBuilder().build()).isEqualTo(expected);
    assertThat(expected.toBuilder().openTelemetry(new Object()).build()).isNotEqualTo(expected);
    assertThat(DatabaseOptions.parse(URL)).isNotEqualTo(expected);
  }

  @Test
  void hostsAndIds() {
    assertThat(endpoint("jdbc:spanner://[::1]:9010/" + NAME)).isEqualTo("[::1]:9010");
    assertThat(endpoint("crowfoot:9010/" + NAME)).isEqualTo("crowfoot:9010");
    assertThat(endpoint("spanner.example.com/" + NAME)).isEqualTo("spanner.example.com");
    assertThat(endpoint(URL)).isEmpty();
    DatabaseOptions options =
        DatabaseOptions.parse("projects/example.com:a-1/instances/b-2/databases/c_3");
    assertThat(List.of(options.project(), options.instance(), options.database()))
        .containsExactly("example.com:a-1", "b-2", "c_3");
  }

  @Test
  void aSelfHostedServerNeedsNoProject() {
    DatabaseOptions options =
        DatabaseOptions.parse("jdbc:cloudspanner://box/databases/d;isExperimentalHost=true");
    assertThat(options.databaseName()).isEqualTo("projects/default/instances/default/databases/d");
    assertThat(options.get(Settings.ENDPOINT)).isEqualTo("box:15000");
    assertThat(endpoint("jdbc:cloudspanner://box:1/instances/i/databases/d")).isEqualTo("box:1");
    assertThat(DatabaseOptions.parse(URL + ";isExperimentalHost=true").project())
        .isEqualTo("default");
  }

  @Test
  void theDefaultProjectComesFromTheKeyUnlessTheEnvironmentNamesOne(@TempDir Path directory)
      throws IOException {
    assumeTrue(
        System.getenv("GOOGLE_CLOUD_PROJECT") == null && System.getenv("GCLOUD_PROJECT") == null);
    String url = "projects/DEFAULT_PROJECT_ID/instances/i/databases/d;";
    String key = "{\"type\":\"service_account\",\"project_id\":\"from-key\"}";
    Path file = Files.writeString(directory.resolve("key.json"), key);
    for (String credentials :
        List.of(
            "credentials=" + file,
            "credentials_json=" + key,
            "encodedCredentials=" + Base64.getEncoder().encodeToString(key.getBytes(UTF_8)))) {
      assertThat(DatabaseOptions.parse(url + credentials).project()).isEqualTo("from-key");
    }
    assertRefused(
        "GOOGLE_CLOUD_PROJECT",
        url + "credentials_json={hunter2",
        url + "allow_file_access=false;credentials=" + file);
    System.setProperty("GOOGLE_CLOUD_PROJECT", "named");
    try {
      assertThat(DatabaseOptions.parse(url + "credentials=" + file).project()).isEqualTo("named");
    } finally {
      System.clearProperty("GOOGLE_CLOUD_PROJECT");
    }
  }

  @Test
  void theUrlBeatsDefaultsAndDuplicatesFollowGooglesDrivers() {
    DatabaseOptions options =
        DatabaseOptions.parse(
            URL + ";maxSessions=1;max_sessions=2",
            Map.of("maxSessions", "3", "readonly", "true", "autocommit", "", "user", "me"));
    assertThat(options.get(Settings.MAX_SESSIONS)).isEqualTo(1);
    assertThat(options.get(Settings.READ_ONLY)).isTrue();
    assertThat(options.get(Settings.AUTOCOMMIT)).isTrue();
    assertThat(
            DatabaseOptions.parse(NAME + ";maxSessions=1;max_sessions=2")
                .get(Settings.MAX_SESSIONS))
        .isEqualTo(2);
  }

  @Test
  void valuesRunToTheNextSemicolon() {
    DatabaseOptions options =
        DatabaseOptions.parse(
            URL
                + ";credentials=/a b/%20?&=.json;statement_timeout='10s';disable_route_to_leader=true"
                + ";read_only_staleness=READ_TIMESTAMP 2025-01-31T13:00:00.5+01:00");
    assertThat(options.get(Settings.CREDENTIALS)).isEqualTo("/a b/%20?&=.json");
    assertThat(options.get(Settings.STATEMENT_TIMEOUT)).isEqualTo(Duration.ofSeconds(10));
    assertThat(options.get(Settings.ROUTE_TO_LEADER)).isFalse();
    assertThat(options.get(Settings.READ_ONLY_STALENESS))
        .isEqualTo(Staleness.at(Instant.parse("2025-01-31T12:00:00.5Z")));
    assertThat(DatabaseOptions.parse(options.toString())).isEqualTo(options);
  }

  @Test
  void anUnknownPropertyIsAnErrorUnlessLenient() {
    assertRefused("'toolColour'", URL + ";toolColour=green");
    assertRefused("The nearest is 'usePlainText'", NAME + ";usePlaneText=true");
    assertThat(DatabaseOptions.parse(URL + ";toolColour=green;lenient=true").warnings())
        .singleElement()
        .asString()
        .contains("'toolColour'");
    assertThat(DatabaseOptions.parse(URL + ";lenient=true").warnings()).isEmpty();
  }

  @Test
  void classHooksAreRefusedEvenWhenLenient() {
    for (String hook :
        List.of("credentialsProvider", "channelProvider", "grpc_interceptor_provider")) {
      assertRefused(hook + " is not supported", URL + ";lenient=true;" + hook + "=a.B");
    }
  }

  @Test
  void mistakesAreNamedAndSecretsAreNot() {
    assertRefused(
        "Malformed database URL",
        "",
        "jdbc:cloudspanner:",
        "jdbc:postgresql://me:hunter2@host/db",
        "jdbc:cloudspanner:/projects/p/instances/i;oauthToken=hunter2",
        "jdbc:cloudspanner://box/databases/d",
        "jdbc:cloudspanner:/instances/i/databases/d",
        URL + "/tables/hunter2");
    assertRefused(
        "host",
        "crowfoot://me:hunter2@box/" + NAME,
        "box:65536/" + NAME,
        "[/" + NAME,
        "box:/" + NAME);
    assertRefused("database id", URL + "&oauthToken=hunter2", URL + "D");
    assertRefused("separated by ';'", URL + "?readonly=true&oauthToken=hunter2");
    assertRefused("name=value", URL + ";password=a;hunter2");
    assertRefused("only letters", URL + ";oauthToken:hunter2==");
    assertRefused("no value for readonly", URL + ";readonly");
    assertRefused("path of a file", URL + ";credentials={\"private_key\":\"hunter2\"}");
    assertRefused("only one of", URL + ";oauthToken=hunter2;credentials=key.json");
    assertRefused("together", URL + ";clientKey=key.pem");
    assertThatThrownBy(() -> DatabaseOptions.builder("p", "i/x", "d").build())
        .hasMessageContaining("instance id");
  }

  @Test
  void secretsAreMaskedButStillTellOptionsApart() {
    for (String secret : List.of("oauthToken", "encodedCredentials", "credentials_json")) {
      DatabaseOptions options =
          DatabaseOptions.parse(URL + ";password=hunter2;" + secret + "=hunter2");
      assertThat(options).hasToString("crowfoot:/" + NAME + ";" + secret + "=***");
      assertThat(Settings.option(secret, "hunter2")).hasToString(secret + "=***");
      assertThat(options).isNotEqualTo(DatabaseOptions.parse(URL + ";" + secret + "=other"));
    }
  }

  @Test
  void startupOnlyDropsWhatAConnectionCanChange() {
    assertThat(
            SettingInfo.startupOnly(DatabaseOptions.parse(URL + ";readonly=true;databaseRole=r")))
        .isEqualTo(DatabaseOptions.parse(URL + ";databaseRole=r"));
  }

  private static String endpoint(String url) {
    return DatabaseOptions.parse(url).get(Settings.ENDPOINT);
  }

  private static void assertRefused(String message, String... urls) {
    for (String url : urls) {
      assertThatThrownBy(() -> DatabaseOptions.parse(url), "%s", url)
          .isInstanceOf(SpannerException.class)
          .hasMessageStartingWith("INVALID_ARGUMENT")
          .hasMessageContaining(message)
          .hasMessageNotContaining("hunter2")
          .hasNoCause();
    }
  }
}
