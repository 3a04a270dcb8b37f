/** Readers of the formats that strangers write. None throws on bad content, and each keeps to one budget. */
@NullMarked
package dev.weir.richtext.read;

import org.jspecify.annotations.NullMarked;
