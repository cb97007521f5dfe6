package dev.crowfoot.testkit;

import org.jspecify.annotations.Nullable;

/** Chooses a fault for any call that no {@link Trigger} claims. It must not block. */
@FunctionalInterface
public interface FaultSource {
  /** Returns what goes wrong with this call, or null for nothing. */
  @Nullable Fault faultFor(Call call);
}
