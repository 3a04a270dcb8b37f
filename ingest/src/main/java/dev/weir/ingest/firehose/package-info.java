/** The WebSocket connection to the relay. */
@NullMarked
package dev.weir.ingest.firehose;

import org.jspecify.annotations.NullMarked;
