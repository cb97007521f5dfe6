package dev.crowfoot.bench.harness;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What the command line asks for.
 *
 * @param names suites and workloads; none means all
 * @param drivers none means all
 * @param jvmOptions for the JVMs that are measured
 */
record Plan(
    List<String> names,
    List<String> drivers,
    List<String> jvmOptions,
    int warmUpSeconds,
    int rounds,
    boolean profile) {

  static final int ROUND_MILLIS = 1_000;

  static Plan parse(String[] arguments) {
    List<String> names = new ArrayList<>();
    List<String> drivers = List.of();
    List<String> jvmOptions = new ArrayList<>();
    int warmUpSeconds = 30;
    int rounds = 5;
    boolean profile = false;
    for (String argument : arguments) {
      String value = argument.substring(argument.indexOf('=') + 1);
      switch (argument.split("=", 2)[0]) {
        case "--quick" -> {
          drivers = List.of("crowfoot", "crowfoot-go", "command");
          warmUpSeconds = 5;
          rounds = 3;
        }
        case "--drivers" -> drivers = List.of(value.split(",", -1));
        case "--warm-up" -> warmUpSeconds = Integer.parseInt(value);
        case "--rounds" -> rounds = Integer.parseInt(value);
        case "--jvm" -> jvmOptions.add(value);
        case "--profile" -> profile = true;
        default -> names.add(known(argument, Suite.names()));
      }
    }
    drivers.forEach(driver -> known(driver, Suite.drivers()));
    if (rounds < 1) {
      throw new IllegalArgumentException("--rounds must be at least 1.");
    }
    return new Plan(names, drivers, jvmOptions, warmUpSeconds, rounds, profile);
  }

  /** Returns whether something that goes by any of these names is to be run. */
  boolean includes(String... aliases) {
    return names.isEmpty() || Arrays.stream(aliases).anyMatch(names::contains);
  }

  boolean includesDriver(String driver) {
    return drivers.isEmpty() || drivers.contains(driver);
  }

  private static String known(String name, List<String> choices) {
    if (!choices.contains(name)) {
      throw new IllegalArgumentException(name + " is not one of " + String.join(", ", choices));
    }
    return name;
  }
}
