package dev.crowfoot.internal.observe;

import dev.crowfoot.Dialect;
import dev.crowfoot.SpannerException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells several observers. One that throws is logged, and never harms the work it watches. */
final class Observers implements Observer {
  private final List<Observer> observers;

  Observers(List<Observer> observers) {
    this.observers = List.copyOf(observers);
  }

  @Override
  public @Nullable Span start(String operation, @Nullable String sql) {
    List<Span> spans = new ArrayList<>(observers.size());
    tell(
        observers,
        observer -> {
          Span span = observer.start(operation, sql);
          if (span != null) {
            spans.add(span);
          }
        });
    return spans.isEmpty() ? null : new Spans(spans);
  }

  @Override
  public void onDialect(Dialect dialect) {
    tell(observers, observer -> observer.onDialect(dialect));
  }

  @Override
  public void onCall(CallRecord call) {
    tell(observers, observer -> observer.onCall(call));
  }

  @Override
  public void onDdlProgress(int done, int total, int percent) {
    tell(observers, observer -> observer.onDdlProgress(done, total, percent));
  }

  private static <T> void tell(List<T> listeners, Consumer<T> news) {
    for (T listener : listeners) {
      try {
        news.accept(listener);
      } catch (RuntimeException | LinkageError e) {
        System.getLogger("dev.crowfoot").log(System.Logger.Level.WARNING, "An observer failed.", e);
      }
    }
  }

  private record Spans(List<Span> spans) implements Span {
    @Override
    public void retry(String kind, int attempt) {
      tell(spans, span -> span.retry(kind, attempt));
    }

    @Override
    public void end(@Nullable SpannerException error) {
      tell(spans, span -> span.end(error));
    }
  }
}
