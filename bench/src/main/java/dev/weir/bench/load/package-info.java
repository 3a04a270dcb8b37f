/** Requests at a fixed rate, and how long they took. */
@NullMarked
package dev.weir.bench.load;

import org.jspecify.annotations.NullMarked;
