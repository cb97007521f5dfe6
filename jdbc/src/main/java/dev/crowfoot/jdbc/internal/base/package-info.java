/** What every JDBC object shares: errors and unwrapping. */
@NullMarked
package dev.crowfoot.jdbc.internal.base;

import org.jspecify.annotations.NullMarked;
