/** Queries on the wire: routes, parameters and errors. */
@NullMarked
package dev.weir.queryapi.xrpc;

import org.jspecify.annotations.NullMarked;
