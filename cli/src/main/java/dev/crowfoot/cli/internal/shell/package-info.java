/** The interactive shell: line editing, prompt and completion. */
@NullMarked
package dev.crowfoot.cli.internal.shell;

import org.jspecify.annotations.NullMarked;
