/** From the socket to the log: on all cores, in order within each account, and within fixed bounds. */
@NullMarked
package dev.weir.ingest.pipeline;

import org.jspecify.annotations.NullMarked;
