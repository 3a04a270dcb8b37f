/** Private records: membership, fetching, and encrypted storage. */
@NullMarked
package dev.weir.stratos;

import org.jspecify.annotations.NullMarked;
