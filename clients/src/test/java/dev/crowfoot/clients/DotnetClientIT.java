package dev.crowfoot.clients;

import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

/** Builds the .NET client with Mono and runs its tests: on a fake server, then on the real one. */
class DotnetClientIT {
  @Test
  void passesItsOwnTests() throws Exception {
    Toolchain.require("mcs", "mono", "ps");
    try (ClientEnvironment environment = ClientEnvironment.start()) {
      String output =
          Command.in(ClientEnvironment.ROOT)
              .env(environment.variables())
              .run("bash", "clients/dotnet/test.sh", "all");
      assertTrue(output.contains("ok   LiveProcessTests."), output);
      output.lines().filter(line -> line.startsWith("dotnet: ")).forEach(System.out::println);
    }
  }
}
