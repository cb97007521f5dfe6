package dev.crowfoot.internal.observe;

import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Dialect;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hears what one database does. It is called on any thread, and must not block. */
public interface Observer {
  /** Hears nothing, and costs nothing. */
  Observer NONE = new Observer() {};

  /** One operation, from its submission to its end. */
  interface Span {
    /** Notes that the operation's transaction is being tried again. */
    void retry(String kind, int attempt);

    /** Ends the span, with the operation's error if it failed. */
    void end(@Nullable SpannerException error);
  }

  /** Returns {@code extra}, together with OpenTelemetry if the options hold an instance. */
  static Observer of(DatabaseOptions options, @Nullable Observer extra) {
    Object telemetry = options.openTelemetry();
    if (telemetry == null && (extra == null || extra == NONE)) {
      return NONE;
    }
    List<Observer> observers = new ArrayList<>();
    if (telemetry != null) {
      try {
        observers.add(new Telemetry(telemetry, options));
      } catch (ClassCastException | NoClassDefFoundError e) {
        throw Errors.invalid(
            "openTelemetry must be an io.opentelemetry.api.OpenTelemetry that the driver's class"
                + " loader can see, but is a "
                + telemetry.getClass().getName()
                + ".");
      }
    }
    if (extra != null) {
      observers.add(extra);
    }
    return new Observers(observers);
  }

  /** Starts a span, on the caller's thread. Returns null if nobody wants one. */
  default @Nullable Span start(String operation, @Nullable String sql) {
    return null;
  }

  /** Hears the database's dialect, once it is known. */
  default void onDialect(Dialect dialect) {}

  /** Hears of each attempt of each call as it ends. */
  default void onCall(CallRecord call) {}

  /** Hears, while a schema change runs, how many statements are done and how far the next is. */
  default void onDdlProgress(int done, int total, int percent) {}
}
