/** Connections, transactions and the migrations of the fixed tables. */
@NullMarked
package dev.weir.storage.postgres;

import org.jspecify.annotations.NullMarked;
