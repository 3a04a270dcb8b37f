/** ANProto messages: content that a key of its own has signed, carried in records. */
@NullMarked
package dev.weir.lexicons.anproto;

import org.jspecify.annotations.NullMarked;
