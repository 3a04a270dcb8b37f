/** The views {@code APP.TABLE}, through which people read whichever generation is live. */
@NullMarked
package dev.weir.indexer.views;

import org.jspecify.annotations.NullMarked;
