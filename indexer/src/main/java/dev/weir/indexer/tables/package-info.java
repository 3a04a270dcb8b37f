/** The tables of a generation, and how a batch of the log changes them. */
@NullMarked
package dev.weir.indexer.tables;

import org.jspecify.annotations.NullMarked;
