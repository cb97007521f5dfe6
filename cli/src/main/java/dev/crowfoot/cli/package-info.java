/** The entry point of the {@code crowfoot} command. */
@NullMarked
package dev.crowfoot.cli;

import org.jspecify.annotations.NullMarked;
