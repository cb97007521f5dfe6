package dev.crowfoot.testkit;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Marks a test that runs once for each backend and dialect named, each time on a fresh {@link
 * TestDatabase}. The test and its {@code BeforeEach} and {@code AfterEach} methods get that
 * database as a parameter.
 */
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@Retention(RetentionPolicy.RUNTIME)
@TestTemplate
@ExtendWith(SpannerTestRuns.class)
public @interface SpannerTest {
  /** The backends to run on. */
  Backend[] on() default Backend.STRICT;

  /** The dialects to run in. */
  SqlDialect[] dialects() default SqlDialect.GOOGLE_SQL;
}
