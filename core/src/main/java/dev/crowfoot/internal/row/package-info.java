/** Turns result messages into rows whose cells are decoded in place, when they are asked for. */
@NullMarked
package dev.crowfoot.internal.row;

import org.jspecify.annotations.NullMarked;
