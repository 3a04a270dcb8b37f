/** Identifiers and string formats. Holding one of these types proves that its text is valid. */
@NullMarked
package dev.weir.atproto.syntax;

import org.jspecify.annotations.NullMarked;
