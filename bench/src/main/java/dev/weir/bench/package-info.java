/** Measures the {@code weir} command from outside, beside a yardstick in the same run. */
@NullMarked
package dev.weir.bench;

import org.jspecify.annotations.NullMarked;
