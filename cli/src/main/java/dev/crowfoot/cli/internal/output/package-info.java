/** Writes results to standard output, and all else to standard error. */
@NullMarked
package dev.crowfoot.cli.internal.output;

import org.jspecify.annotations.NullMarked;
