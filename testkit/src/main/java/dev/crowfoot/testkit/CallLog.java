package dev.crowfoot.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;

/** Calls in their order of arrival, which a test can wait on. */
final class CallLog {
  /** Matches every call. */
  static final String ANY = "**";

  private record Waiter(String pattern, AtomicInteger missing, CompletableFuture<Call> found) {
    /** Returns true once the awaited call has come. */
    boolean offer(Call call) {
      return call.matches(pattern) && missing.decrementAndGet() == 0 && found.complete(call);
    }
  }

  private final List<Call> calls = new ArrayList<>();
  private final List<Waiter> waiters = new ArrayList<>();

  synchronized void add(Call call) {
    calls.add(call);
    waiters.removeIf(waiter -> waiter.offer(call));
  }

  synchronized List<Call> all() {
    return List.copyOf(calls);
  }

  synchronized void clear() {
    calls.clear();
  }

  Call await(String pattern, int count) {
    if (count < 1) {
      throw new IllegalArgumentException("Calls are counted from 1, not from " + count + ".");
    }
    Waiter waiter = new Waiter(pattern, new AtomicInteger(count), new CompletableFuture<>());
    synchronized (this) {
      if (calls.stream().noneMatch(waiter::offer)) {
        waiters.add(waiter);
      }
    }
    return Waits.get(waiter.found(), () -> "call " + count + " of " + pattern + ". " + describe());
  }

  /** Lists the latest calls and how they ended, for a failure's message. */
  String describe() {
    List<Call> all = all();
    return all.subList(Math.max(0, all.size() - 40), all.size()).stream()
        .map(call -> "\n  " + call + " -> " + Objects.toString(call.outcome(), "open"))
        .collect(Collectors.joining("", "The latest calls:", ""));
  }
}
