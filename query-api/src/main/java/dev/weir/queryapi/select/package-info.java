/** The first two stages of a query: choose rows, and load all that they refer to. Only these do I/O. */
@NullMarked
package dev.weir.queryapi.select;

import org.jspecify.annotations.NullMarked;
