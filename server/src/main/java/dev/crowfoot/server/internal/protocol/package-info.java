/** The bytes of docs/protocol.md, with no I/O. Not public API. */
@NullMarked
package dev.crowfoot.server.internal.protocol;

import org.jspecify.annotations.NullMarked;
