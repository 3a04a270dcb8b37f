/** Finds the title, the text and the rest in a record of any lexicon, and fills the layouts with them. */
@NullMarked
package dev.weir.pages.fields;

import org.jspecify.annotations.NullMarked;
