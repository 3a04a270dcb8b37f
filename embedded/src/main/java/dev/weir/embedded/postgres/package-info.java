/** A PostgreSQL server as a child of this process. */
@NullMarked
package dev.weir.embedded.postgres;

import org.jspecify.annotations.NullMarked;
