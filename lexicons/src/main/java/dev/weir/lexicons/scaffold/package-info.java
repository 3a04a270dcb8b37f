/** Writes a first app file from lexicons alone. It does no I/O. */
@NullMarked
package dev.weir.lexicons.scaffold;

import org.jspecify.annotations.NullMarked;
