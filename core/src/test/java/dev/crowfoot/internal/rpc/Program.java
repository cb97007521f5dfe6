package dev.crowfoot.internal.rpc;

import dev.crowfoot.Connection;
import dev.crowfoot.Database;
import dev.crowfoot.Rows;
import dev.crowfoot.SpannerException;

/** A user's program, for what depends on the environment or on a JVM of its own. */
final class Program {
  private Program() {}

  /** Reads from each URL in turn, then waits for the driver's threads, or leaves one open. */
  public static void main(String[] urls) throws InterruptedException {
    for (String url : urls) {
      try (Database database = Database.open(url)) {
        System.out.println("read " + read(database));
      } catch (SpannerException e) {
        System.out.println(e.getMessage());
      }
    }
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getName().matches("(crowfoot|grpc|globalEvent).*")) {
        thread.join(20_000);
        if (thread.isAlive() || !thread.isDaemon()) {
          System.out.println("left " + thread.getName());
        }
      }
    }
    if (Boolean.getBoolean("forget")) {
      Database forgotten = Database.open(urls[0]);
      read(forgotten);
      Runtime.getRuntime()
          .addShutdownHook(new Thread(() -> System.out.println("hook read " + read(forgotten))));
    }
  }

  private static long read(Database database) {
    try (Connection connection = database.connect();
        Rows rows = connection.query(Fixtures.QUERY)) {
      rows.next();
      return rows.getLong("id");
    }
  }
}
