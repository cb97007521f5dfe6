package dev.crowfoot.testkit;

import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** The rules that a client has broken. */
final class Breaches {
  private record Breach(Rule rule, String text) {}

  private final List<Breach> found = new CopyOnWriteArrayList<>();
  private final Set<Rule> waived = ConcurrentHashMap.newKeySet();

  void waive(Rule rule) {
    waived.add(rule);
  }

  boolean enforces(Rule rule) {
    return !waived.contains(rule);
  }

  void record(Rule rule, String text) {
    found.add(new Breach(rule, text));
  }

  /** A call that the client has given up may be overtaken by later ones, so it breaks no rule. */
  void record(Rule rule, Call call, String text) {
    if (!call.isCancelled()) {
      record(rule, call + ": " + text);
    }
  }

  /** Records a breach that the service refuses, and returns the refusal. */
  StatusRuntimeException refuse(Rule rule, Call call, StatusCode code, String text) {
    record(rule, call, text);
    return Statuses.error(code, text);
  }

  List<String> describe() {
    return found.stream()
        .filter(breach -> enforces(breach.rule()))
        .map(breach -> breach.rule() + ": " + breach.text())
        .toList();
  }
}
