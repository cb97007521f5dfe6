package dev.crowfoot.bench.harness;

import dev.crowfoot.bench.data.Sql;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** How each process is started. Every driver gets its own class path and the JVM's defaults. */
final class Commands {
  private static final Path TARGET = Path.of("bench/target").toAbsolutePath();
  private static final String CLASSES = TARGET.resolve("classes").toString();

  /** With this, a JVM can resolve no name but localhost. */
  private static final String HOSTS =
      "-Djdk.net.hosts.file=" + Path.of("config/loopback-hosts").toAbsolutePath();

  private final Plan plan;

  Commands(Plan plan) {
    this.plan = plan;
  }

  /** Runs a class of the harness, unmeasured. */
  static ProcessBuilder helper(String mainClass, String... arguments) {
    return java(List.of(), System.getProperty("java.class.path"), mainClass, arguments);
  }

  /** Runs a class with one driver. */
  ProcessBuilder withDriver(String driver, List<String> options, Class<?> main, int port)
      throws IOException {
    String libraries = classPath(driver.equals("google") ? "google" : "crowfoot");
    List<String> all = new ArrayList<>(options);
    all.addAll(measured(driver));
    return java(all, libraries + ":" + CLASSES, main.getName(), driver, Integer.toString(port));
  }

  /** Runs the packaged command. */
  ProcessBuilder crowfoot(String name, String... arguments) {
    List<String> words = new ArrayList<>(List.of("cli/target/crowfoot/bin/crowfoot"));
    words.addAll(List.of(arguments));
    ProcessBuilder command = offline(words);
    command.environment().put("JAVA_HOME", System.getProperty("java.home"));
    command.environment().put("JAVA_OPTS", HOSTS + " " + String.join(" ", measured(name)));
    command.environment().put("XDG_CACHE_HOME", TARGET.resolve("cache").toString());
    return command;
  }

  ProcessBuilder pgAdapter(int port, Path socketDirectory, int ownPort) throws IOException {
    String arguments =
        "-p p -i i -d pg -e 127.0.0.1:" + port + " -r usePlainText=true -s " + ownPort;
    List<String> words = new ArrayList<>(List.of(arguments.split(" ", -1)));
    words.addAll(List.of("-c", "", "-dir", socketDirectory.toString()));
    return asEmulator(
        port,
        java(
            measured("pgadapter"),
            classPath("pgadapter"),
            "com.google.cloud.spanner.pgadapter.Server",
            words.toArray(String[]::new)));
  }

  static ProcessBuilder goWorker(String driver, String dsn, int port) {
    return asEmulator(port, offline(List.of(TARGET.resolve("go-worker").toString(), driver, dsn)));
  }

  static String dsn(int port) {
    return "127.0.0.1:" + port + "/" + Sql.DATABASE + ";usePlainText=true";
  }

  private List<String> measured(String name) {
    List<String> options = new ArrayList<>(plan.jvmOptions());
    if (plan.profile()) {
      options.add("-XX:+UnlockDiagnosticVMOptions");
      options.add("-XX:+DebugNonSafepoints");
      options.add("-Xlog:jfr+startup=off");
      options.add(
          "-XX:StartFlightRecording=settings=profile,filename=" + TARGET.resolve(name + ".jfr"));
    }
    return options;
  }

  private static ProcessBuilder java(
      List<String> options, String classPath, String mainClass, String... arguments) {
    List<String> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    words.add(HOSTS);
    words.addAll(options);
    words.addAll(List.of("-cp", classPath, mainClass));
    words.addAll(List.of(arguments));
    return offline(words);
  }

  /** Passes on none of the caller's credentials, proxies or JVM options. */
  private static ProcessBuilder offline(List<String> words) {
    ProcessBuilder command = new ProcessBuilder(words);
    Map<String, String> environment = command.environment();
    environment.keySet().retainAll(List.of("PATH", "LANG", "TMPDIR"));
    environment.put("NO_GCE_CHECK", "true");
    environment.put("SPANNER_DISABLE_BUILTIN_METRICS", "true");
    return command;
  }

  /** Without this, Google's Go client asks a metadata server where it is, even with metrics off. */
  private static ProcessBuilder asEmulator(int port, ProcessBuilder command) {
    command.environment().put("SPANNER_EMULATOR_HOST", "127.0.0.1:" + port);
    return command;
  }

  private static String classPath(String name) throws IOException {
    return Files.readString(TARGET.resolve(name + ".classpath")).strip();
  }
}
