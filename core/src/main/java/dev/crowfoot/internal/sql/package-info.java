/** Reads SQL text just far enough to route it. Spanner alone judges whether it is valid. */
@NullMarked
package dev.crowfoot.internal.sql;

import org.jspecify.annotations.NullMarked;
