/** From the network to the log. */
@NullMarked
package dev.weir.ingest;

import org.jspecify.annotations.NullMarked;
