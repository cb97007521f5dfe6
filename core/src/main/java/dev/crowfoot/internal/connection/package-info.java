/** Databases and connections: the queue, its state, and the blocking and async faces. */
@NullMarked
package dev.crowfoot.internal.connection;

import org.jspecify.annotations.NullMarked;
