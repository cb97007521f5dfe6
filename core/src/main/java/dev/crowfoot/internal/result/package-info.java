/** Result streams, and the cursors that hand their rows to readers. */
@NullMarked
package dev.crowfoot.internal.result;

import org.jspecify.annotations.NullMarked;
