/** Sessions, multiplexed or pooled, behind one lease. */
@NullMarked
package dev.crowfoot.internal.session;

import org.jspecify.annotations.NullMarked;
