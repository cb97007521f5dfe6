/** Data in and out: arguments, result sets, and the conversions between their types. */
@NullMarked
package dev.crowfoot.jdbc.internal.data;

import org.jspecify.annotations.NullMarked;
