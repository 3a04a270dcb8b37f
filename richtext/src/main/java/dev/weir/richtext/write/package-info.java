/** Writers of a document: HTML for pages, and plain text for search and excerpts. */
@NullMarked
package dev.weir.richtext.write;

import org.jspecify.annotations.NullMarked;
