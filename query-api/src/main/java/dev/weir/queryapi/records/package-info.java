/** Single records by their URI, whichever app holds them. */
@NullMarked
package dev.weir.queryapi.records;

import org.jspecify.annotations.NullMarked;
