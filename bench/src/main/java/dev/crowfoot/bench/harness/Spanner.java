package dev.crowfoot.bench.harness;

import dev.crowfoot.bench.server.CannedSpanner;
import java.io.IOException;

/** The harness's end of the {@link CannedSpanner}. */
final class Spanner implements AutoCloseable {
  private final Child process =
      new Child("spanner", Commands.helper(CannedSpanner.class.getName()));

  final int port;

  Spanner() throws IOException {
    port = Integer.parseInt(process.readLine());
  }

  /** Sets the latency of each call, and returns the number of calls since the last time. */
  long reset(int latencyMillis) throws IOException {
    return Long.parseLong(process.ask(Integer.toString(latencyMillis)));
  }

  @Override
  public void close() {
    process.close();
  }
}
