/** The measured side: one process for each driver, which runs workloads when told to. */
@NullMarked
package dev.crowfoot.bench.worker;

import org.jspecify.annotations.NullMarked;
