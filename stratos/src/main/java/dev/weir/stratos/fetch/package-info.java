/** Brings content from the configured services into the store: by their streams, and by asking for what stubs lack. */
@NullMarked
package dev.weir.stratos.fetch;

import org.jspecify.annotations.NullMarked;
