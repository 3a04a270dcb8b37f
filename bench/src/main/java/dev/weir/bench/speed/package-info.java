/** The measurements of speed and memory. */
@NullMarked
package dev.weir.bench.speed;

import org.jspecify.annotations.NullMarked;
