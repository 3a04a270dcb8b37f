/** The secret keys that all instances share. */
@NullMarked
package dev.weir.storage.keys;

import org.jspecify.annotations.NullMarked;
