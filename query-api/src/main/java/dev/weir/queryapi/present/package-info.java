/** The last stage of a query: what was loaded, as JSON. */
@NullMarked
package dev.weir.queryapi.present;

import org.jspecify.annotations.NullMarked;
