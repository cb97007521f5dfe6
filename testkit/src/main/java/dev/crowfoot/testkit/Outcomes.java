package dev.crowfoot.testkit;

import io.grpc.StatusRuntimeException;
import java.util.function.Supplier;

/** Work whose first outcome, a value or an error, is given to everyone who asks again. */
final class Outcomes {
  private Outcomes() {}

  /** Runs the work now. */
  static <T> Supplier<T> remember(Supplier<T> work) {
    try {
      T value = work.get();
      return () -> value;
    } catch (StatusRuntimeException error) {
      return () -> {
        throw error;
      };
    }
  }
}
