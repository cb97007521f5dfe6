/**
 * A strict Spanner server and a JUnit extension for tests. Start at {@link
 * dev.crowfoot.testkit.SpannerTest} and {@link dev.crowfoot.testkit.TestDatabase}.
 */
@NullMarked
package dev.crowfoot.testkit;

import org.jspecify.annotations.NullMarked;
