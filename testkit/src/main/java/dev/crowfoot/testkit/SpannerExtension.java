package dev.crowfoot.testkit;

import dev.crowfoot.emulator.Emulator;
import dev.crowfoot.emulator.EmulatorNotFoundException;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Opens databases for a test, and closes and checks them after it. Register it with {@code
 * RegisterExtension}, or use {@link SpannerTest}. Without an emulator, a test that needs one is
 * skipped, or fails if the environment has {@code CI=true}.
 */
public final class SpannerExtension implements AfterEachCallback {
  private static final AtomicBoolean WARNED = new AtomicBoolean();

  private final Deque<TestDatabase> opened = new ConcurrentLinkedDeque<>();

  /** Creates an extension with no database yet. */
  public SpannerExtension() {}

  /** Opens a GoogleSQL database behind the strict Spanner. */
  public TestDatabase strict() {
    return open(Backend.STRICT, SqlDialect.GOOGLE_SQL);
  }

  /** Opens a GoogleSQL database that has only scripted answers. */
  public TestDatabase scripted() {
    return open(Backend.SCRIPTED, SqlDialect.GOOGLE_SQL);
  }

  /** Opens a GoogleSQL database on the emulator alone. */
  public TestDatabase bare() {
    return open(Backend.BARE, SqlDialect.GOOGLE_SQL);
  }

  /** Opens a database that lasts until the end of the current test. */
  public TestDatabase open(Backend backend, SqlDialect dialect) {
    try {
      TestDatabase database = TestDatabase.open(backend, dialect);
      opened.push(database);
      return database;
    } catch (EmulatorNotFoundException e) {
      return skipOrFail(e, System.getenv("CI"), SpannerExtension::warnOnce);
    }
  }

  /** Skips the current test, or fails it with {@code CI=true}, unless an emulator can be had. */
  public static void requireEmulator() {
    try {
      Emulator.shared();
    } catch (EmulatorNotFoundException e) {
      skipOrFail(e, System.getenv("CI"), SpannerExtension::warnOnce);
    }
  }

  @Override
  public void afterEach(ExtensionContext context) {
    closeAll(context.getExecutionException().isPresent());
  }

  static TestDatabase skipOrFail(
      RuntimeException missing, @Nullable String ci, Consumer<String> warn) {
    if ("true".equalsIgnoreCase(ci)) {
      throw new AssertionError(
          "With CI=true no test may be skipped. " + missing.getMessage(), missing);
    }
    warn.accept(String.valueOf(missing.getMessage()).replace('\n', ' '));
    return Assumptions.abort("No Spanner emulator.");
  }

  private static void warnOnce(String reason) {
    if (!WARNED.getAndSet(true)) {
      System.err.println("*** SKIPPING every test that needs the Spanner emulator: " + reason);
    }
  }

  private void closeAll(boolean testFailed) {
    TestDatabase database = opened.poll();
    if (database == null) {
      return;
    }
    try (database) {
      if (testFailed && database.backend() != Backend.BARE) {
        // What a failed test leaves behind is a consequence, and waiting for it only costs time.
        database.waive(
            Rule.CALL_LEFT_OPEN,
            Rule.SESSION_LEFT_OPEN,
            Rule.TRANSACTION_LEFT_OPEN,
            Rule.UNUSED_FAULT);
      }
      closeAll(testFailed);
    }
  }
}
