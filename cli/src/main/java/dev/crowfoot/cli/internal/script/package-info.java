/** Reads scripts and runs their statements and backslash commands. */
@NullMarked
package dev.crowfoot.cli.internal.script;

import org.jspecify.annotations.NullMarked;
