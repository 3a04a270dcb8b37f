/** Fetches whole repositories, and writes what differs between them and the log. */
@NullMarked
package dev.weir.ingest.resync;

import org.jspecify.annotations.NullMarked;
