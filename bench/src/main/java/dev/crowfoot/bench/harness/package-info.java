/** Starts the processes, has them take turns, and prints the figures. */
@NullMarked
package dev.crowfoot.bench.harness;

import org.jspecify.annotations.NullMarked;
