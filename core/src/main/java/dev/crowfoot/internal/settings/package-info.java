/** Reads, checks and holds the values of settings, and reads database URLs. */
@NullMarked
package dev.crowfoot.internal.settings;

import org.jspecify.annotations.NullMarked;
