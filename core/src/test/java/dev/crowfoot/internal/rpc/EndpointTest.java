package dev.crowfoot.internal.rpc;

import static dev.crowfoot.internal.rpc.Fixtures.failureOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.DatabaseOptions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The choice of server is a pure function, so the real service's address is tested uncalled. */
class EndpointTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          lenient=false                           |                | spanner.googleapis.com:443 | TLS   | true
          universeDomain=cloud.test               |                | spanner.cloud.test:443     | TLS   | true
          endpoint=db.test                        |                | db.test:443                | TLS   | true
          endpoint=https://db.test:8443           |                | db.test:8443               | TLS   | true
          endpoint=[::1]:8443                     |                | [::1]:8443                 | TLS   | true
          endpoint=db.test:1                      | e:2            | db.test:1                  | TLS   | true
          endpoint=db.test;isExperimentalHost=true |               | db.test:15000              | TLS   | false
          lenient=false                           | e:2            | e:2                        | plain | false
          lenient=false                           | http://my_e:2/ | my_e:2                     | plain | false
          oauthToken=t                            | e              | e:9010                     | plain | false
          autoConfigEmulator=true                 |                | localhost:9010             | plain | false
          autoConfigEmulator=true;endpoint=e:3;oauthToken=t | e:2  | e:3                        | plain | false
          usePlainText=true;oauthToken=t          |                | localhost:9010             | plain | false
          usePlainText=true;endpoint=e:3          |                | e:3                        | plain | false
          endpoint=http://e:3;oauthToken=t        |                | e:3                        | plain | false
          usePlainText=true;endpoint=e:3;oauthToken=t |            | e:3                        | plain | true
          """)
  void choosesAddressSecurityAndCredentials(
      String properties, String variable, String address, String security, boolean credentials) {
    Endpoint endpoint = Endpoint.of(options(properties), variable);

    assertThat(endpoint.address()).isEqualTo(address);
    assertThat(endpoint.plainText()).isEqualTo(security.equals("plain"));
    assertThat(endpoint.authenticated()).isEqualTo(credentials);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"e:0", "e:70000", "e:port", ":1", "a b:1", "me:secret@e:1", "e:1/path", "::1"})
  void refusesMalformedAddressWithoutRepeatingIt(String address) {
    assertThat(failureOf(() -> Endpoint.of(options("lenient=false"), address)))
        .hasMessage(
            "INVALID_ARGUMENT: SPANNER_EMULATOR_HOST must be HOST or HOST:PORT, with a port from 1 to 65535.");
  }

  private static DatabaseOptions options(String properties) {
    return DatabaseOptions.parse("projects/p/instances/i/databases/d;" + properties);
  }
}
