/** Asks hosts for repositories, proofs, statuses and listings, and believes only what it can check. */
@NullMarked
package dev.weir.atproto.pds;

import org.jspecify.annotations.NullMarked;
