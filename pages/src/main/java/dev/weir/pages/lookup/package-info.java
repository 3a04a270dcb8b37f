/** Finds records and accounts, in the index or on the network, and decides who may see them. */
@NullMarked
package dev.weir.pages.lookup;

import org.jspecify.annotations.NullMarked;
