/** A long run of mixed work, which must leave nothing behind. */
@NullMarked
package dev.weir.bench.soak;

import org.jspecify.annotations.NullMarked;
