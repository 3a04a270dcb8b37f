/** Made-up sound and pictures, for the blobs of made-up records. */
@NullMarked
package dev.weir.sandbox.media;

import org.jspecify.annotations.NullMarked;
