/** Schema changes, and the creation and removal of databases. */
@NullMarked
package dev.crowfoot.internal.admin;

import org.jspecify.annotations.NullMarked;
