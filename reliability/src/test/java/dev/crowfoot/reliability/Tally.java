package dev.crowfoot.reliability;

import dev.crowfoot.SpannerException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;

/** How the transactions ended, and how often each kind of fault struck. Thread-safe. */
final class Tally {
  private final Map<String, LongAdder> counts = new ConcurrentHashMap<>();

  void count(Plan plan, Bank.Outcome outcome, SpannerException failure) {
    add("transactions");
    add("outcome " + outcome + (outcome == Bank.Outcome.FAILED ? " " + failure.code() : ""));
    if (outcome == Bank.Outcome.COMMITTED) {
      add("committed " + plan.client() + " " + plan.way());
    }
  }

  /** Counts the lines of a fault schedule, which end in the fault. */
  void countFaults(List<String> schedule) {
    for (String line : schedule) {
      add("faults");
      add(
          "fault "
              + line.substring(line.lastIndexOf("<- ") + 3).replaceAll("\\d+, |\\d+|PT.*S", ""));
    }
  }

  long get(String name) {
    return counts.getOrDefault(name, new LongAdder()).sum();
  }

  @Override
  public String toString() {
    return new TreeMap<>(counts)
        .entrySet().stream()
            .map(entry -> String.format("%9d  %s", entry.getValue().sum(), entry.getKey()))
            .collect(Collectors.joining("\n"));
  }

  void add(String name, long count) {
    counts.computeIfAbsent(name, key -> new LongAdder()).add(count);
  }

  private void add(String name) {
    add(name, 1);
  }
}
