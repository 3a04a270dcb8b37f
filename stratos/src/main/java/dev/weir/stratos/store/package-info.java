/** The content of private records, encrypted, and the keyed hashes by which it is found. */
@NullMarked
package dev.weir.stratos.store;

import org.jspecify.annotations.NullMarked;
