/** What ingest does when a command asks. */
@NullMarked
package dev.weir.ingest.jobs;

import org.jspecify.annotations.NullMarked;
