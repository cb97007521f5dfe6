/** Converts between Java objects and Spanner's encoding of types, values, keys and mutations. */
@NullMarked
package dev.crowfoot.internal.value;

import org.jspecify.annotations.NullMarked;
