/** Labels and takedowns on their way into the log: following labelers, expiry, and the operator's orders. */
@NullMarked
package dev.weir.ingest.moderation;

import org.jspecify.annotations.NullMarked;
