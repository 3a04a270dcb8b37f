/** What has changed between two versions of a lexicon, and whether the protocol allows it. */
@NullMarked
package dev.weir.lexicons.evolution;

import org.jspecify.annotations.NullMarked;
