/** The sandbox put together, and its port. */
@NullMarked
package dev.weir.sandbox.host;

import org.jspecify.annotations.NullMarked;
