/** View definitions: records that say, in templates of text, how to show a kind of record. */
@NullMarked
package dev.weir.pages.definitions;

import org.jspecify.annotations.NullMarked;
