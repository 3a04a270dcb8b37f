/** What the metrics of all roles share. */
@NullMarked
package dev.weir.storage.metrics;

import org.jspecify.annotations.NullMarked;
