/** A Spanner that answers from bytes which it encoded beforehand. */
@NullMarked
package dev.crowfoot.bench.server;

import org.jspecify.annotations.NullMarked;
