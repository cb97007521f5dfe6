/** The server as a process of its own. Not public API. */
@NullMarked
package dev.crowfoot.server.internal;

import org.jspecify.annotations.NullMarked;
