package dev.crowfoot.clients;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.spanner.v1.ExecuteSqlRequest;
import dev.crowfoot.testkit.Answer;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Builds the .NET client with Mono and runs its tests: on a fake server, then on the real one. */
class DotnetClientIT {
  private static final String SCRIPTED = "FROM scripted";

  /** Spanner's text for an INTERVAL, a UUID, a PROTO, an ENUM and an oid. */
  private static final List<String> SCRIPTED_VALUES =
      List.of("P1Y2M-3DT-1.500000001S", "00112233-4455-6677-8899-aabbccddeeff", "CAE=", "3", "7");

  @Test
  void passesItsOwnTests() throws Exception {
    Toolchain.require("mcs", "mono", "ps");
    try (ClientEnvironment environment = ClientEnvironment.start()) {
      environment.googleSql.answer(
          SCRIPTED,
          Answer.rows("i INTERVAL, u UUID, p PROTO<a.B>, e ENUM<a.E>, o PG_OID")
              .row(SCRIPTED_VALUES.toArray()));

      String output =
          Command.in(ClientEnvironment.ROOT)
              .env(environment.variables())
              .run("bash", "clients/dotnet/test.sh", "all");
      output.lines().filter(line -> line.startsWith("dotnet: ")).forEach(System.out::println);

      assertThat(environment.googleSql.requests(ExecuteSqlRequest.class))
          .filteredOn(request -> request.getSql().contains(SCRIPTED))
          .map(DotnetClientIT::parameters)
          .containsExactly(SCRIPTED_VALUES);
    }
  }

  private static List<String> parameters(ExecuteSqlRequest request) {
    return Stream.of("p1", "p2", "p3", "p4", "p5")
        .map(name -> request.getParams().getFieldsOrThrow(name).getStringValue())
        .toList();
  }
}
