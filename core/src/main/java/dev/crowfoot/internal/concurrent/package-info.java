/** Serial contexts, deadlines, timers and back-off: what lets the core run without blocking. */
@NullMarked
package dev.crowfoot.internal.concurrent;

import org.jspecify.annotations.NullMarked;
