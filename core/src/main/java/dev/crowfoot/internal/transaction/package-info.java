/** Units of work. Everything here runs in its connection's serial context. */
@NullMarked
package dev.crowfoot.internal.transaction;

import org.jspecify.annotations.NullMarked;
