/** Rows that earlier requests have loaded, and the proof from the journal that they are still the same. */
@NullMarked
package dev.weir.queryapi.reuse;

import org.jspecify.annotations.NullMarked;
