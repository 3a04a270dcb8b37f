/** How well records fit their lexicon: which fail and where, now or after a change. */
@NullMarked
package dev.weir.indexer.fit;

import org.jspecify.annotations.NullMarked;
