/** Reads and writes the protobuf wire format without generated classes. */
@NullMarked
package dev.crowfoot.internal.wire;

import org.jspecify.annotations.NullMarked;
