/** Runs in which processes are killed or stopped. */
@NullMarked
package dev.weir.bench.faults;

import org.jspecify.annotations.NullMarked;
