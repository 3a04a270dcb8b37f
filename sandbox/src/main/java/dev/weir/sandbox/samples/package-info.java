/** Made-up records for any lexicon. */
@NullMarked
package dev.weir.sandbox.samples;

import org.jspecify.annotations.NullMarked;
