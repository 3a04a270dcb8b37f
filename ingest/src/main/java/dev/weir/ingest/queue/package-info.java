/** The durable schedule of fetches and listings, as SQL. */
@NullMarked
package dev.weir.ingest.queue;

import org.jspecify.annotations.NullMarked;
