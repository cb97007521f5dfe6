package dev.crowfoot.testkit;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.TestTemplateInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContextProvider;
import org.junit.platform.commons.support.AnnotationSupport;

/** Turns a {@link SpannerTest} into one run for each of its backends and dialects. */
final class SpannerTestRuns implements TestTemplateInvocationContextProvider {
  @Override
  public boolean supportsTestTemplate(ExtensionContext context) {
    return AnnotationSupport.isAnnotated(context.getTestMethod(), SpannerTest.class);
  }

  @Override
  public Stream<TestTemplateInvocationContext> provideTestTemplateInvocationContexts(
      ExtensionContext context) {
    SpannerTest test =
        AnnotationSupport.findAnnotation(context.getTestMethod(), SpannerTest.class).orElseThrow();
    return Arrays.stream(test.on())
        .flatMap(
            backend -> Arrays.stream(test.dialects()).map(dialect -> new Run(backend, dialect)));
  }

  private static final class Run implements TestTemplateInvocationContext, ParameterResolver {
    private final SpannerExtension extension = new SpannerExtension();
    private final Backend backend;
    private final SqlDialect dialect;
    private @Nullable TestDatabase database;

    Run(Backend backend, SqlDialect dialect) {
      this.backend = backend;
      this.dialect = dialect;
    }

    @Override
    public String getDisplayName(int index) {
      return backend + " " + dialect;
    }

    @Override
    public List<Extension> getAdditionalExtensions() {
      // JUnit reports a skip from a resolver as a failure, so the database is opened before that.
      BeforeEachCallback open = context -> database = extension.open(backend, dialect);
      return List.of(open, extension, this);
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == TestDatabase.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
      return requireNonNull(database, "A TestDatabase cannot be a constructor's parameter.");
    }
  }
}
