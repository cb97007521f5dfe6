package dev.crowfoot.bench.differential;

import dev.crowfoot.testkit.SqlDialect;

/** One call whose outcome differs between the two drivers. */
record Difference(SqlDialect dialect, String call, String google, String ours) {
  @Override
  public String toString() {
    return String.join(" | ", dialect.name(), call, google, ours).replace('\n', ' ');
  }
}
