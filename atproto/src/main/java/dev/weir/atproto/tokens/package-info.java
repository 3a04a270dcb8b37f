/** The tokens with which one party proves to a service who is calling, and the secrets of OAuth. */
@NullMarked
package dev.weir.atproto.tokens;

import org.jspecify.annotations.NullMarked;
