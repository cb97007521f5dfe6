/** The table and the statements that the server and every client agree on. */
@NullMarked
package dev.crowfoot.bench.data;

import org.jspecify.annotations.NullMarked;
