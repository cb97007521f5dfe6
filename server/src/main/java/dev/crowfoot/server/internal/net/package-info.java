/**
 * Sockets and the requests on them. Each socket's state belongs to its event loop. Not public API.
 */
@NullMarked
package dev.crowfoot.server.internal.net;

import org.jspecify.annotations.NullMarked;
