package dev.crowfoot.internal.rpc;

import static dev.crowfoot.internal.rpc.Fixtures.withPets;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.testkit.SpannerExtension;
import dev.crowfoot.testkit.TestDatabase;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@link Program} with an empty environment and home, and no name that leaves loopback. */
class OwnJvmTest {
  @RegisterExtension final SpannerExtension spanner = new SpannerExtension();
  @TempDir Path home;

  @Test
  void findsEmulatorByVariableLoadsLittleLeavesNoThreadAndExitsUnclosed() throws Exception {
    TestDatabase db = withPets(spanner.scripted());
    Path log = home.resolve("classes.log");

    List<String> output =
        run(
            Map.of("SPANNER_EMULATOR_HOST", "http://" + db.endpoint()),
            List.of("-Dforget=true", "-Xlog:class+load:file=\"" + log + "\""),
            db.name());

    assertThat(output).containsExactly("read 7", "hook read 7");
    assertThat(Files.readAllLines(log))
        .anyMatch(line -> line.contains(" dev.crowfoot.internal.rpc.Rpc "))
        .noneMatch(
            line ->
                line.contains(" com.google.auth.")
                    || line.contains(" com.google.protobuf.")
                    || line.contains(" jdk.jfr.internal.MetadataRepository ")
                    || line.contains(" com.google.spanner.")
                    || line.contains(" dev.crowfoot.internal.admin."));
  }

  @Test
  void missingCredentialsSayWhatToDo() throws Exception {
    TestDatabase db = spanner.scripted();

    assertThat(run(Map.of(), List.of(), db.endpoint() + "/" + db.name()))
        .singleElement()
        .asString()
        .startsWith("UNAUTHENTICATED: No credentials were found.")
        .contains("gcloud auth application-default login", "GOOGLE_APPLICATION_CREDENTIALS");
    assertThat(db.allCalls()).isEmpty();
  }

  @Test
  void defaultCredentialsGoOverTlsAndNeverInPlainText() throws Exception {
    TestDatabase secure = withPets(spanner.scripted());
    TestDatabase plain = withPets(spanner.scripted());
    try (TokenServer tokens = new TokenServer();
        Relay relay = Relay.tls(secure, Identity.LOOPBACK.serving(Identity.LOOPBACK), false)) {
      Path key = Files.writeString(home.resolve("key.json"), tokens.userJson());

      List<String> output =
          run(
              Map.of(
                  "GOOGLE_APPLICATION_CREDENTIALS",
                  key.toString(),
                  "GOOGLE_CLOUD_QUOTA_PROJECT",
                  "from-variable"),
              List.of(),
              relay.url() + ";ca_cert_file=" + Identity.LOOPBACK.certificateFile(home),
              plain.url());

      assertThat(output).containsExactly("read 7", "read 7");
    }
    assertThat(secure.allCalls())
        .extracting(call -> call.header("authorization") + " " + call.header("x-goog-user-project"))
        .containsOnly("Bearer token-1 from-variable");
    assertThat(plain.allCalls())
        .extracting(call -> call.header("authorization"))
        .containsOnlyNulls();
  }

  private List<String> run(Map<String, String> variables, List<String> flags, String... urls)
      throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Duser.home=" + home));
    command.add(
        "-Djdk.net.hosts.file="
            + Files.writeString(home.resolve("hosts"), "127.0.0.1 localhost\n"));
    command.addAll(flags);
    command.addAll(List.of("-cp", classPathWithoutOptionalJars(), Program.class.getName()));
    command.addAll(List.of(urls));
    Path output = home.resolve("output");
    Path errors = home.resolve("errors");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectOutput(output.toFile()).redirectError(errors.toFile());
    builder.environment().clear();
    builder.environment().putAll(variables);
    builder.environment().put("NO_GCE_CHECK", "true");
    builder.environment().put("HOME", home.toString());
    builder
        .environment()
        .put("CLOUDSDK_CONFIG", Files.createDirectory(home.resolve("config")).toString());
    Process process = builder.start();
    try {
      assertThat(process.waitFor(60, TimeUnit.SECONDS)).as("the program has exited").isTrue();
    } finally {
      process.destroyForcibly();
    }
    assertThat(process.exitValue()).as(Files.readString(errors)).isZero();
    return Files.readAllLines(output);
  }

  private static String classPathWithoutOptionalJars() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(entry -> !entry.contains("opentelemetry") && !entry.contains("spanner-admin"))
        .collect(Collectors.joining(File.pathSeparator));
  }
}
