/** What {@code DatabaseMetaData} reports. */
@NullMarked
package dev.crowfoot.jdbc.internal.metadata;

import org.jspecify.annotations.NullMarked;
