/** Programs that each take the URL of an empty GoogleSQL database. */
@NullMarked
package dev.crowfoot.examples;

import org.jspecify.annotations.NullMarked;
