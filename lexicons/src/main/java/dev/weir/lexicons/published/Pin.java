package dev.weir.lexicons.published;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.syntax.Did;

/** One version of a published lexicon, and whose it is. */
public record Pin(Did publisher, Cid cid) {}
