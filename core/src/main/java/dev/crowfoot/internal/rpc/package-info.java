/** Calls to Spanner over gRPC: channels, headers, credentials, deadlines and retries. */
@NullMarked
package dev.crowfoot.internal.rpc;

import org.jspecify.annotations.NullMarked;
