/** Inlay: components that accounts publish, drawn on the server. */
@NullMarked
package dev.weir.pages.inlay;

import org.jspecify.annotations.NullMarked;
