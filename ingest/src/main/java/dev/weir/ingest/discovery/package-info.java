/** Finds the accounts whose repositories should be fetched or checked, and marks them. */
@NullMarked
package dev.weir.ingest.discovery;

import org.jspecify.annotations.NullMarked;
