/** The command line: flags, subcommands and exit statuses. */
@NullMarked
package dev.crowfoot.cli.internal.command;

import org.jspecify.annotations.NullMarked;
