/**
 * The Java API for Cloud Spanner. Start at {@link dev.crowfoot.Database}. Packages named {@code
 * internal} are not API and change without notice.
 */
@NullMarked
package dev.crowfoot;

import org.jspecify.annotations.NullMarked;
