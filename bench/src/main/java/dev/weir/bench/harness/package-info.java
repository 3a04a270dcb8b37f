/** Starting Weir, its servers and the lab, and checking what they end with. */
@NullMarked
package dev.weir.bench.harness;

import org.jspecify.annotations.NullMarked;
