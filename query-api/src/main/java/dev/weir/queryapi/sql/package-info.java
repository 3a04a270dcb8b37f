/** Writes the SQL for the parts of a plan. Nothing here does I/O. Every value is bound, and only names are spliced. */
@NullMarked
package dev.weir.queryapi.sql;

import org.jspecify.annotations.NullMarked;
