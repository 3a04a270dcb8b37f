/** The formats that long texts are written in. */
@NullMarked
package dev.weir.richtext;

import org.jspecify.annotations.NullMarked;
