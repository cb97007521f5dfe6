package dev.crowfoot.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The faults and gates that a test has set, and how far each has got. */
final class FaultPlan {
  private static final class Entry<T> {
    final Trigger trigger;
    final T effect;
    int seen;
    int taken;

    Entry(Trigger trigger, T effect) {
      this.trigger = trigger;
      this.effect = effect;
    }
  }

  private final List<Entry<Fault>> faults = new ArrayList<>();
  private final List<Entry<Gate>> gates = new ArrayList<>();
  private @Nullable FaultSource source;

  synchronized void add(Trigger trigger, Fault fault) {
    faults.add(new Entry<>(trigger, fault));
  }

  synchronized Gate add(Trigger trigger, Gate gate) {
    gates.add(new Entry<>(trigger, gate));
    return gate;
  }

  synchronized void source(FaultSource next) {
    source = next;
  }

  synchronized void clear() {
    gates.forEach(entry -> entry.effect.release());
    gates.clear();
    faults.clear();
    source = null;
  }

  synchronized Fault faultFor(Call call) {
    Fault fault = take(faults, call);
    if (fault == null && source != null) {
      fault = source.faultFor(call);
    }
    return fault == null ? Fault.NONE : fault;
  }

  synchronized @Nullable Gate gateFor(Call call) {
    return take(gates, call);
  }

  synchronized List<String> unused() {
    return Stream.<Entry<?>>concat(faults.stream(), gates.stream())
        .filter(entry -> entry.taken == 0 && entry.trigger.mustFire())
        .map(entry -> "no call reached " + entry.effect + " on " + entry.trigger)
        .toList();
  }

  private static <T> @Nullable T take(List<Entry<T>> entries, Call call) {
    T chosen = null;
    for (Entry<T> entry : entries) {
      if (entry.trigger.matches(call)
          && entry.trigger.wants(++entry.seen, entry.taken)
          && chosen == null) {
        entry.taken++;
        chosen = entry.effect;
      }
    }
    return chosen;
  }
}
