/** What each frame means for the log. Pure functions: no I/O, no clock, no threads. */
@NullMarked
package dev.weir.ingest.rules;

import org.jspecify.annotations.NullMarked;
