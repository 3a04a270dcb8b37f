/** Made-up data of any size, which reaches Weir through its log. */
@NullMarked
package dev.weir.bench.library;

import org.jspecify.annotations.NullMarked;
