/** Connections, and the statements that they make. */
@NullMarked
package dev.crowfoot.jdbc.internal.connection;

import org.jspecify.annotations.NullMarked;
