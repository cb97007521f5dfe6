package dev.crowfoot.server.internal;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** Handles signals with {@code sun.misc.Signal}, which the compiler lets no one name. */
final class Signals {
  private Signals() {}

  /** Runs {@code action} on a new thread at each signal, where the platform has such a signal. */
  static void handle(String name, Runnable action) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      var run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(action);
      Object instance =
          MethodHandleProxies.asInterfaceInstance(
              handler, MethodHandles.dropArguments(run, 0, signal));
      signal
          .getMethod("handle", signal, handler)
          .invoke(null, signal.getConstructor(String.class).newInstance(name), instance);
    } catch (ReflectiveOperationException e) {
      // The signal then ends the JVM in the usual way, and the shutdown hook closes the server.
      System.getLogger("dev.crowfoot").log(System.Logger.Level.DEBUG, "No SIG" + name, e);
    }
  }
}
