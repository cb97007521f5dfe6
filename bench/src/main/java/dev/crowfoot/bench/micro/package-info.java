/** JMH benchmarks of the parts that do no I/O. */
@NullMarked
package dev.crowfoot.bench.micro;

import org.jspecify.annotations.NullMarked;
