/** A small HTTP server on Netty, whose handlers are ordinary blocking code. */
@NullMarked
package dev.weir.queryapi.http;

import org.jspecify.annotations.NullMarked;
