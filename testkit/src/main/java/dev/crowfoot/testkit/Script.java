package dev.crowfoot.testkit;

import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The test's answers, which come before the engine's. The newest match wins. */
final class Script {
  private record Entry(String fragment, Function<Call, Answer> answers) {}

  private final Deque<Entry> entries = new ConcurrentLinkedDeque<>();

  void add(String fragment, Function<Call, Answer> answers) {
    entries.push(new Entry(fragment, answers));
  }

  /** A broad fragment does not capture the question about the dialect. */
  @Nullable Answer find(Call call, String sql) {
    for (Entry entry : entries) {
      if (sql.contains(entry.fragment())
          && (!call.asksForDialect() || entry.fragment().contains("database_dialect"))) {
        return entry.answers().apply(call);
      }
    }
    return null;
  }
}
