/** The network threads, which gRPC channels and the socket server share. */
@NullMarked
package dev.crowfoot.internal.network;

import org.jspecify.annotations.NullMarked;
