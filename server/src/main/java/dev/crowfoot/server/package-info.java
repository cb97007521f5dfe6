/** Serves Crowfoot's connections to programs in other languages, over a local socket. */
@NullMarked
package dev.crowfoot.server;

import org.jspecify.annotations.NullMarked;
