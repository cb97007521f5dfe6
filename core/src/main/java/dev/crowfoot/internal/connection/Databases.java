package dev.crowfoot.internal.connection;

import dev.crowfoot.Database;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.internal.concurrent.Scheduler;
import dev.crowfoot.internal.observe.Observer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The three ways to a database: one's own, the shared one, and the front ends' registry. */
public final class Databases {
  private static final Map<DatabaseOptions, DatabaseCore> SHARED = new HashMap<>();
  private static final Registry REGISTRY = new Registry(null);

  private Databases() {}

  /** Opens a database that also reports to {@code observer}. */
  public static Database open(DatabaseOptions options, @Nullable Observer observer) {
    return new DatabaseCore(options, observer, null);
  }

  /** Opens a database that runs on {@code clock}. */
  public static Database open(
      DatabaseOptions options, @Nullable Observer observer, Scheduler clock) {
    return new DatabaseCore(options, observer, clock);
  }

  /** See {@link Database#shared}. */
  public static Database shared(DatabaseOptions options) {
    synchronized (SHARED) {
      SHARED.values().removeIf(DatabaseCore::isClosing);
      return SHARED.computeIfAbsent(options, key -> new DatabaseCore(key, null, null));
    }
  }

  /** See {@link Registry#acquire}. */
  public static BlockingConnection acquire(DatabaseOptions options) {
    return REGISTRY.acquire(options);
  }

  /** See {@link Registry#closeIdle}. */
  public static void closeIdle() {
    REGISTRY.closeIdle();
  }
}
