/** From a DID to its document, and from a handle to its DID. */
@NullMarked
package dev.weir.atproto.identity;

import org.jspecify.annotations.NullMarked;
