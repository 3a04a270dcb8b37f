/** Signing keys on the protocol's two curves. */
@NullMarked
package dev.weir.atproto.crypto;

import org.jspecify.annotations.NullMarked;
