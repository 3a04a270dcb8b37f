/** One document model for every format. It has no place for markup, so a writer has nothing to sanitize. */
@NullMarked
package dev.weir.richtext.model;

import org.jspecify.annotations.NullMarked;
