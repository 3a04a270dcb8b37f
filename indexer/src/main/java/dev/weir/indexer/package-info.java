/** The indexer role: from the log to each app's tables. It never calls the network. */
@NullMarked
package dev.weir.indexer;

import org.jspecify.annotations.NullMarked;
