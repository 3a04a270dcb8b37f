/** The apps of an instance, and the generations of their tables. */
@NullMarked
package dev.weir.storage.catalog;

import org.jspecify.annotations.NullMarked;
