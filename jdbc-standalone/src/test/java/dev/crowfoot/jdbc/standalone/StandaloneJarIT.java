package dev.crowfoot.jdbc.standalone;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.crowfoot.testkit.SpannerTest;
import dev.crowfoot.testkit.TestDatabase;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StandaloneJarIT {
  private static final String JAR = System.getProperty("standalone.jar");

  @TempDir Path directory;

  @Test
  void everyClassAndServiceIsUnderOurName() throws IOException {
    try (ZipFile jar = new ZipFile(JAR)) {
      List<String> names =
          jar.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry::getName).toList();
      assertThat(names.stream().filter(name -> name.endsWith(".class")))
          .isNotEmpty()
          .allMatch(name -> name.startsWith("dev/crowfoot/"));
      assertThat(names.stream().filter(name -> name.startsWith("META-INF/services/")))
          .filteredOn(name -> !name.contains("/dev.crowfoot."))
          .containsExactly("META-INF/services/java.sql.Driver");
    }
  }

  @SpannerTest
  void worksBehindAnOldProtobufAndAnOldGuava(TestDatabase db) throws Exception {
    HttpServer tokens = startTokenEndpoint();
    try {
      String url = db.jdbcUrl() + ";credentials=" + writeKeyFile(tokens.getAddress().getPort());
      assertThat(runTool(url))
          .containsExactly(
              "protobuf-java-2.5.0.jar",
              "guava-14.0.1.jar",
              "ant",
              "23505",
              "FAILED_PRECONDITION: jdbc:crowfoot:emulator:NAME needs dev.crowfoot:crowfoot-emulator"
                  + " on the class path",
              "native TLS: true");
      assertThat(db.await("Commit").header("authorization")).startsWith("Bearer ");
    } finally {
      tokens.stop(0);
    }
  }

  private List<String> runTool(String url) throws IOException, InterruptedException {
    Path output = directory.resolve("output");
    String classPath =
        String.join(File.pathSeparator, "target/old-libraries/*", JAR, "target/test-classes");
    Process tool =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Djdk.net.hosts.file=../config/loopback-hosts",
                "-cp",
                classPath,
                Tool.class.getName(),
                url)
            .redirectOutput(output.toFile())
            .redirectError(directory.resolve("errors").toFile())
            .start();
    try {
      assertThat(tool.waitFor(60, TimeUnit.SECONDS)).as("the tool has exited").isTrue();
      assertThat(tool.exitValue()).as(Files.readString(directory.resolve("errors"))).isZero();
      return Files.readAllLines(output);
    } finally {
      tool.destroyForcibly();
    }
  }

  private static HttpServer startTokenEndpoint() throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/token",
        exchange -> {
          byte[] reply =
              "{\"access_token\": \"t\", \"expires_in\": 3600}".getBytes(StandardCharsets.UTF_8);
          exchange.sendResponseHeaders(200, reply.length);
          exchange.getResponseBody().write(reply);
          exchange.close();
        });
    server.start();
    return server;
  }

  private Path writeKeyFile(int tokenPort) throws IOException, GeneralSecurityException {
    KeyPairGenerator keys = KeyPairGenerator.getInstance("RSA");
    keys.initialize(1024);
    String key =
        Base64.getEncoder().encodeToString(keys.generateKeyPair().getPrivate().getEncoded());
    return Files.writeString(
        directory.resolve("key.json"),
        """
        {"type": "service_account", "client_id": "1", "client_email": "tool@example.invalid",
         "private_key_id": "1", "token_uri": "http://localhost:%d/token",
         "private_key": "-----BEGIN PRIVATE KEY-----\\n%s\\n-----END PRIVATE KEY-----\\n"}
        """
            .formatted(tokenPort, key));
  }
}
