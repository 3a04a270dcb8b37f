/** Threads with names, for the parts of Weir that run in the background. */
@NullMarked
package dev.weir.atproto.concurrent;

import org.jspecify.annotations.NullMarked;
