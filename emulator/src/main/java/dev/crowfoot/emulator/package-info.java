/** Finds or fetches Google's Spanner emulator, and starts and stops it. */
@NullMarked
package dev.crowfoot.emulator;

import org.jspecify.annotations.NullMarked;
