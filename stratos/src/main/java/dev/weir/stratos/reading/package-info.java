/** Decides which private records open for a viewer. */
@NullMarked
package dev.weir.stratos.reading;

import org.jspecify.annotations.NullMarked;
