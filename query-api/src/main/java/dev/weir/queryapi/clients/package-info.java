/** Who a request is from, and how many that client may make. */
@NullMarked
package dev.weir.queryapi.clients;

import org.jspecify.annotations.NullMarked;
