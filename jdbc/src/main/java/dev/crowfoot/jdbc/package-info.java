/** The JDBC driver for Cloud Spanner. */
@NullMarked
package dev.crowfoot.jdbc;

import org.jspecify.annotations.NullMarked;
