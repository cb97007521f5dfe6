package dev.crowfoot.server.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Setting;
import dev.crowfoot.Settings;
import dev.crowfoot.internal.settings.SettingInfo;
import dev.crowfoot.server.internal.protocol.Startup;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The policy by itself, so that nothing is opened even if it lets too much through. */
class ClientPolicyTest {
  private static final String NAME = "projects/p/instances/i/databases/d";

  static Stream<Setting<?>> privilegedSettings() {
    return Settings.all().stream().filter(SettingInfo::choosesEndpointOrFile);
  }

  @ParameterizedTest
  @MethodSource("privilegedSettings")
  void aRestrictedClientChoosesNoPrivilegedSettingInAnySpelling(Setting<?> setting) {
    String value = setting.defaultValue() instanceof Boolean ? "true" : "e30=";
    // These two are valid only together.
    boolean paired = setting == Settings.CLIENT_CERTIFICATE || setting == Settings.CLIENT_KEY;
    for (String spelling : SettingInfo.spellings(setting)) {
      String url = NAME + ";" + spelling + "=" + value;
      String complete = paired ? url + ";clientCertificate=a;clientKey=b" : url;
      assertThatThrownBy(() -> admit(new ClientPolicy(null, null, false), complete))
          .hasMessageStartingWith("PERMISSION_DENIED")
          .hasMessageNotContaining("e30=");
      assertThat(admit(new ClientPolicy(null, null, true), complete)).isNotNull();
    }
  }

  @Test
  void theServersSettingsAreDefaultsButItsCredentialsAndRoleAreFixed() {
    ClientPolicy policy =
        new ClientPolicy(
            DatabaseOptions.parse(
                NAME
                    + ";oauthToken=t;databaseRole=reader;retryAbortsInternally=false;readonly=true"),
            null,
            false);

    DatabaseOptions chosen = admit(policy, "retryAbortsInternally=true");

    assertThat(chosen.get(Settings.RETRY_ABORTS_INTERNALLY)).isTrue();
    assertThat(chosen.get(Settings.READ_ONLY)).isTrue();
    assertThat(chosen.get(Settings.OAUTH_TOKEN)).isEqualTo("t");
    assertThat(chosen.get(Settings.ALLOW_FILE_ACCESS)).isFalse();
    for (String property : new String[] {"databaseRole=admin", "databaseRole=", "oauthToken="}) {
      assertThatThrownBy(() -> admit(policy, property)).hasMessageStartingWith("PERMISSION_DENIED");
    }
  }

  @Test
  void aKeyFileIsNotReadForItsProjectId() {
    String url =
        "projects/DEFAULT_PROJECT_ID/instances/i/databases/d;allow_file_access=true;credentials=k";

    assertThatThrownBy(() -> admit(new ClientPolicy(null, null, false), url))
        .hasMessageContaining("in place of DEFAULT_PROJECT_ID");
  }

  private static DatabaseOptions admit(ClientPolicy policy, String connectionString) {
    return policy.admit(new Startup(1, connectionString, ""));
  }
}
