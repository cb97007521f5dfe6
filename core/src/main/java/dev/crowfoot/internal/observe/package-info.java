/** What the driver tells of its work: calls, spans and metrics. */
@NullMarked
package dev.crowfoot.internal.observe;

import org.jspecify.annotations.NullMarked;
