/** Builds and classifies errors. */
@NullMarked
package dev.crowfoot.internal.error;

import org.jspecify.annotations.NullMarked;
